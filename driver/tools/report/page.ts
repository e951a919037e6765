// The report's page. It is a bundle of its own, dist/report-page.cjs, so that other commands do not load the charts.
import { Html, html } from "./html";
import type { Report } from "./model";
import { renderRuns } from "./runs";
import { STYLE } from "./style";
import { renderTrend } from "./trend";

/** A whole HTML file. Its policy forbids scripts and requests, whatever it may hold. */
export function renderDocument(title: string, sections: Html[]): string {
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${title}</title>
<style>${new Html(STYLE)}</style>
</head>
<body><main>
<h1>${title}</h1>
${sections.map((section) => html`<section>\n${section}</section>\n`)}</main></body>
</html>
`.markup;
}

export function renderPage({ runs, trends }: Report): string {
  const lead = runs.length > 1 && html`<p>${runs.length} runs, overlaid.</p>`;
  return renderDocument("Connected components", [html`${lead}${renderRuns(runs)}`, ...trends.map(renderTrend)]);
}
