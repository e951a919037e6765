import { escapeControls } from "../../../lib/base/text";

/** Markup that is known to be safe. */
export class Html {
  constructor(readonly markup: string) {}
}

/** Strings and numbers are text. `false` and `undefined` are nothing, so that a part can have a condition. */
export type Fragment = Html | string | number | false | undefined | Fragment[];

function toMarkup(content: Fragment): string {
  if (content instanceof Html) return content.markup;
  if (Array.isArray(content)) return content.map(toMarkup).join("");
  if (content === false || content === undefined) return "";
  return escapeControls(String(content)).replace(/[&<>"']/g, (char: string): string => `&#${char.charCodeAt(0)};`);
}

/** A template in which every value is escaped, unless it is `Html` already. */
export function html(parts: TemplateStringsArray, ...values: Fragment[]): Html {
  return new Html(String.raw({ raw: parts }, ...values.map(toMarkup)));
}

/** A table that scrolls sideways by itself where the screen is too narrow. The first cell of a row names it. */
export function renderTable(headings: string[], rows: Fragment[][]): Html {
  const renderRow = ([name, ...cells]: Fragment[]): Html =>
    html`<tr><th scope="row">${name}</th>${cells.map((cell) => html`<td>${cell}</td>`)}</tr>\n`;
  return html`<div class="scroll" tabindex="0"><table>
<thead><tr>${headings.map((heading) => html`<th scope="col">${heading}</th>`)}</tr></thead>
<tbody>${rows.map(renderRow)}</tbody></table></div>\n`;
}

export function renderCard(title: string, note: string, body: Fragment): Html {
  return html`<figure><figcaption><h3>${title}</h3><p>${note}</p></figcaption>${body}</figure>\n`;
}
