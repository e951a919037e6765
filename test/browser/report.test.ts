// The report as a reader sees it. Set CCF_SCREENSHOTS to a folder to keep a picture of each page.
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Browser } from "playwright-core";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { ccf, scratch } from "../support/ccf";
import { ccfJobs, growState, jobOf, summaryOf } from "../support/summaries";
import { launchChromium } from "./chromium";

const MARKUP = ["<script>window.ran=1</script>", '"><img src=x onerror="window.ran=1">', "</title></svg><b>&amp;"];

const hostile = summaryOf({
  algorithm: MARKUP[0],
  runner: MARKUP[1],
  finishedAt: MARKUP[2],
  notices: MARKUP,
  skipped: { [MARKUP[1]]: 2 },
  largestComponents: [...MARKUP, "w".repeat(4096), "שלום"].map((label) => ({ label, size: 3 })),
  jobs: MARKUP.map((name, i) => jobOf({ name, jobId: name, iteration: i, livePairs: 100 - 50 * i })),
});

const huge = summaryOf({
  nodes: 6e9,
  edges: 92e9,
  largestComponent: 5e9,
  largestComponents: [{ label: "9007199254740993", size: 5e9 }],
  seconds: 90_000,
  sizeHistogram: { 1: 9e8, 20: 5e6, 5000000000: 1 },
  jobs: ccfJobs(Array.from({ length: 100 }, (_, i) => (99 - i) * 1e9)),
});

const PAGES = {
  "one run": { "run.json": summaryOf() },
  "a huge run": { "run.json": huge },
  "hostile text": { "<u>run.json": hostile },
  "several runs": { "a.json": summaryOf(), "<u>run.json": hostile, [`${"long".repeat(30)}.json`]: huge },
};

let browser: Browser;
beforeAll(async () => {
  browser = await launchChromium();
});
afterAll(() => browser?.close());

async function show(folder, paths, options = {}) {
  expect((await ccf(["report", ...paths, "-o", "report.html"], { cwd: folder })).status).toBe(0);
  // Without the page's own policy, so that it cannot hide a script or a request that got in.
  const page = await browser.newPage({ offline: true, bypassCSP: true, ...options });
  onTestFinished(() => page.close());
  const events = [];
  page.on("request", (request) => events.push(request.url()));
  page.on("console", (message) => events.push(message.text()));
  const url = pathToFileURL(join(folder, "report.html")).href;
  await page.goto(url);
  await page.$$eval("details", (folds) => folds.map((fold) => fold.setAttribute("open", "")));
  expect(events).toEqual([url]);
  return page;
}

function open(summaries, options) {
  const files = Object.entries(summaries).map(([name, summary]) => [name, JSON.stringify(summary)]);
  return show(scratch(Object.fromEntries(files)), Object.keys(summaries), options);
}

/** In the page: the labels of charts that are tiny, cut off, or on top of each other. */
function findUnreadableLabels() {
  return [...document.querySelectorAll(".chart")].flatMap((chart) => {
    const frame = chart.getBoundingClientRect();
    const labels = [...chart.querySelectorAll("text")].map((text) => [text.textContent, text.getBoundingClientRect()]);
    const meet = (a, b) =>
      a !== b && a.left < b.right && b.left < a.right && a.top < b.bottom - 2 && b.top < a.bottom - 2;
    const isCut = (box) => box.left < frame.left - 1 || box.right > frame.right + 1 || box.top < frame.top - 1;
    return labels
      .filter(([, box]) => box.height < 10 || isCut(box) || labels.some(([, other]) => meet(box, other)))
      .map(([text]) => `${chart.ariaLabel}: ${text}`);
  });
}

/** In the page: the cards' luminance, and the least WCAG contrast with it of text and of marks. */
function measureContrast() {
  const luminance = (colour) => {
    const [r, g, b] = colour.match(/[\d.]+/g).map((value) => ((value / 255 + 0.055) / 1.055) ** 2.4);
    return 0.2126 * r + 0.7152 * g + 0.0722 * b;
  };
  const card = luminance(getComputedStyle(document.querySelector("figure")).backgroundColor);
  const least = (selector, property) =>
    Math.min(
      ...[...document.querySelectorAll(selector)].map((element) => {
        const ink = luminance(getComputedStyle(element)[property]);
        return (Math.max(ink, card) + 0.05) / (Math.min(ink, card) + 0.05);
      }),
    );
  const text = Math.min(least("h1, h3, p, td, th, dt, li", "color"), least(".chart text", "fill"));
  return { card, text, marks: least('.chart [aria-label="dot"] > *', "stroke") };
}

async function expectReadable(page, name) {
  const { width } = page.viewportSize();
  const folder = process.env.CCF_SCREENSHOTS;
  if (folder) await page.screenshot({ path: join(folder, `${name} ${width}.png`), fullPage: true });
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
  expect(await page.evaluate(findUnreadableLabels)).toEqual([]);
  const contrast = await page.evaluate(measureContrast);
  expect(contrast.card < 0.1).toBe(await page.evaluate(() => matchMedia("(prefers-color-scheme: dark)").matches));
  expect(contrast.text).toBeGreaterThan(4.5);
  expect(contrast.marks).toBeGreaterThan(3);
}

describe.each([
  ["a small phone in the dark", { viewport: { width: 320, height: 640 }, isMobile: true, colorScheme: "dark" }],
  ["a desktop", { viewport: { width: 1280, height: 800 }, colorScheme: "light" }],
])("on %s", (_, device) => {
  test.each(Object.keys(PAGES))("%s reads well, with no network", async (name) => {
    const page = await open(PAGES[name], device);
    expect(await page.locator(".chart").count()).toBe(5);
    await expectReadable(page, name);
  });

  test("a refresh state reads well", async () => {
    const page = await show(await growState(4), ["state"], device);
    expect(await page.locator('.chart[aria-label$="by generation"]').count()).toBe(5);
    await expectReadable(page, "a state");
  });
});

test.each(["hostile text", "several runs"])("users' text stays text in %s", async (name) => {
  const page = await open(PAGES[name]);
  expect(await page.locator("script, img, b, u").count()).toBe(0);
  expect(await page.evaluate(() => window.ran)).toBeUndefined();
  expect(await page.locator(".id").allTextContents()).toEqual(expect.arrayContaining(MARKUP));
  expect(await page.locator(".chart title").allTextContents()).toContain(`job 3, ${MARKUP[2]}: 1.50 s`);
});

test("sizes stand on logarithmic axes", async () => {
  const page = await open({ "run.json": summaryOf({ sizeHistogram: { 1: 1e4, 10: 100, 1000: 10 } }) });
  const [a, b, c] = await page.$$eval('[aria-label="Components by size"] [aria-label="dot"] > *', (dots) =>
    dots.map((dot) => dot.getBoundingClientRect().toJSON()),
  );
  expect((c.x - b.x) / (b.x - a.x)).toBeCloseTo(2, 1);
  expect((b.y - a.y) / (c.y - b.y)).toBeCloseTo(2, 1);
});
