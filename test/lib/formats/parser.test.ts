import { parse } from "csv-parse/sync";
import fc from "fast-check";
import { expect, test } from "vitest";
import { PADDING } from "../../../lib/base/bytes";
import { createParser } from "../../../lib/formats";
import { findLastRecordEnd } from "../../../lib/formats/text/boundary";
import { PLAIN_LAYOUT } from "../../../lib/formats/text/layout";
import { OFFSETS_VARIABLE } from "../../../lib/task/offsets";
import { encodeSplitPlan, openSplit } from "../../../lib/task/split";
import { collector, excluding } from "../../support/read";
import { sample } from "./arbitraries";

const RUNS = Number(process.env.CCF_TEST_RUNS ?? 1);
const check = (arbitrary, numRuns, holds) =>
  fc.assert(fc.property(arbitrary, holds), { seed: 5, numRuns: RUNS * numRuns });

/** What one parser makes of the blocks, with lines numbered through all of them. */
function parseBlocks(blocks, { layout, setup }, options = {}) {
  const { batch, pairs } = collector("latin1");
  const parser = createParser({ ...setup, excluded: excluding(setup.excluded) }, batch, options);
  const total = { lines: 0, edges: 0, skipped: {}, bad: [], remarks: {} };
  for (const block of blocks) {
    // What an earlier block left in the buffer must not matter.
    const buffer = Buffer.from(block + "\n1".repeat(PADDING / 2), "latin1");
    const report = parser.parse(buffer, { sequence: 0, length: block.length, layout, layoutNumber: 0 });
    for (const [skip, count] of Object.entries(report.skipped))
      total.skipped[skip] = (total.skipped[skip] ?? 0) + count;
    for (const bad of report.badSamples) total.bad.push({ ...bad, line: total.lines + bad.line });
    for (const [remark, { line }] of Object.entries(report.remarks)) total.remarks[remark] ??= total.lines + line;
    total.lines += report.lines;
    total.edges += report.edges;
  }
  batch.flush();
  return { pairs, ...total };
}

function readSplits(splits, { layout, setup }, env = {}) {
  const { batch, pairs } = collector("latin1");
  const counters = {};
  const notes = [];
  const reporter = {
    count: (name, amount) => Object.assign(counters, { [name]: (counters[name] ?? 0) + amount }),
    note: (note) => notes.push(note),
  };
  for (const chunks of splits) {
    const split = openSplit({ ...encodeSplitPlan({ ...setup, layout, excluded: undefined }), ...env }, batch, reporter);
    for (const chunk of chunks) split.write(Buffer.from(chunk, "latin1"));
    split.end();
  }
  batch.flush();
  return { pairs, counters, notes };
}

const short = sample.filter(({ text }) => text.length < 1000);
const cutsOf = (text) => Array.from({ length: text.length + 1 }, (_, at) => at);

test("runs of even records are cut as each is by itself", () => {
  check(fc.tuple(short, fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 1 })), 1000, ([input, repeats]) => {
    const lines = input.text.split(/(?<=\n)/).flatMap((line, at) => Array(repeats[at % repeats.length]).fill(line));
    const read = (blocks) => parseBlocks(blocks, input, { singleLines: true });
    const { pairs, skipped, lines: count } = read(lines);
    expect(read([lines.join("")])).toMatchObject({ pairs, skipped, lines: count });
  });
});

test("each pair is traced, in the order of the lines", () => {
  check(sample, 500, (input) => {
    const lines = [];
    const { pairs, lines: count } = parseBlocks([input.text], input, { trace: (_, line) => lines.push(line) });
    expect(lines).toHaveLength(pairs.length);
    expect(lines).toEqual(lines.filter((line) => line < count).sort((a, b) => a - b));
  });
});

test("wherever a buffer ends, the blocks that are cut from it read as the whole does", () => {
  check(short, 400, (input) => {
    const { text, layout } = input;
    const whole = parseBlocks([text], input);
    const bytes = Buffer.from(text, "latin1");
    for (const at of new Set(cutsOf(text).map((end) => findLastRecordEnd(bytes.subarray(0, end), layout)))) {
      expect(parseBlocks([text.slice(0, at), text.slice(at)], input)).toEqual(whole);
    }
  });
});

test("a split gives the same pairs, counters and notes wherever its chunks end", () => {
  check(short, 40, (input) => {
    const { text } = input;
    const whole = readSplits([[text]], input);
    expect(readSplits([text.split("")], input)).toEqual(whole);
    for (const at of cutsOf(text)) expect(readSplits([[text.slice(0, at), text.slice(at)]], input)).toEqual(whole);
  });
});

test("wherever Hadoop ends a split, mappers read what the local reader does, or refuse", () => {
  check(short, 300, (input) => {
    const local = parseBlocks([input.text], { ...input, setup: { ...input.setup, excluded: [] } });
    const lines = input.text
      .split(/\r\n|\r|\n/)
      .slice(0, -1)
      .map((line) => `${line}\n`);
    for (const at of cutsOf(lines)) {
      const { pairs, counters } = readSplits([lines.slice(0, at), lines.slice(at)], input);
      if (local.remarks.multiline !== undefined) expect(counters.InputRefusals).toBeGreaterThan(0);
      if (counters.InputRefusals) continue;
      expect(pairs).toEqual(local.pairs);
      expect([counters.InputEdges, counters.Input_badLines]).toEqual([local.edges, local.skipped.badLines]);
    }
  });
});

const CSV = { ...PLAIN_LAYOUT, kind: "edges", separator: ",", quotes: true, encoding: { kind: "utf8" } };

test("where files share a split, each one's header is checked, wherever a chunk ends", () => {
  const headings = ["sep=,", "src,dst,p,w"];
  const shape = { scoreColumn: 2, minCells: 3, maxCells: 4, idNames: ["src", "dst"], scoreName: "p" };
  const input = { layout: { ...CSV, ...shape, headings, refusesHeaders: "usual" }, setup: { minScore: 0 } };
  const files = [
    [...headings, "0,1,1,1", "", "from,to,1,1"],
    ["sep=,", "p,w,src,dst"],
    ['"src","dst",p', "10,20,1"],
    ["src,dst,w,p"],
  ];
  const text = files.flatMap((lines) => lines.map((line, at) => `${10 * at}\t${line}\n`)).join("");
  for (const at of cutsOf(text)) {
    const { pairs, notes } = readSplits([[text.slice(0, at), text.slice(at)]], input, { [OFFSETS_VARIABLE]: "1" });
    expect(pairs).toEqual(["0\t1", "from\tto", "10\t20"]);
    expect(notes.map((note) => `${note.input} ${note.text}`)).toEqual([
      "badLine p,w,src",
      "badLine src,dst,w",
      "otherHeader p,w,src",
    ]);
  }
});

test("in place, a marked line of the header's width is a row, except at the start of a file", () => {
  const shape = { minCells: 2, maxCells: 2, comments: [], hasShortComments: true, headings: ["src,dst"] };
  const text = "0\t# by Ann, today\n10\tsrc,dst\n20\t# 1 Laundry,a\n30\t# note\n";
  const readWith = (startsWithComments) =>
    readSplits([[text]], { layout: { ...CSV, ...shape, startsWithComments } }, { [OFFSETS_VARIABLE]: "1" });
  expect(readWith(true).pairs).toEqual(["# 1 Laundry\ta"]);
  expect(readWith(false).notes.map(({ input }) => input)).toContain("otherHeader");
});

test("well-formed CSV is read as csv-parse reads it", () => {
  const textOf = (...pieces) => fc.array(fc.constantFrom(...pieces), { maxLength: 5 }).map((list) => list.join(""));
  const id = textOf("a", "7", ",", '"', " ", "#").map((inner) => `<${inner}>`);
  const row = fc.tuple(id, textOf("a", ",", '"', "\n", "\r\n", " "), id, fc.boolean());
  const spell = ([a, note, b, always]) =>
    [a, note, b].map((cell) => (always || /[",\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell)).join(",");
  check(fc.array(row, { minLength: 1 }), 500, (rows) => {
    const text = `${rows.map(spell).join("\r\n")}\r\n`;
    const layout = { ...CSV, columns: [0, 2], minCells: 3, maxCells: 3, trustsQuotes: true };
    const { pairs } = parseBlocks([text], { layout, setup: { excluded: [] } });
    expect(pairs).toEqual(parse(text).map(([a, , b]) => `${a}\t${b}`));
  });
});

test("a mapper's batches end at the same pairs wherever its chunks do", () => {
  const slots = [0, 1, 2].map(() => ({ option: "" }));
  const linking = {
    mode: "records",
    columns: slots,
    idSlots: 1,
    keys: [{ name: "", slots: [1, 2], isCompound: false, parts: [{ type: "text", placeholders: "all" }] }],
  };
  const layout = { ...CSV, columns: [0, 1, 2], minCells: 3, maxCells: 3 };
  const lines = Array.from(
    { length: 9000 },
    (_, i) => `${"r".repeat(i % 150)}${i},v${i},${i % 3 ? "w".repeat(90) : ""}\n`,
  );
  const cutAt = (size) => {
    const { batch, flushes } = collector();
    const split = openSplit(encodeSplitPlan({ linking, layout }), batch, { count() {}, note() {} });
    for (let at = 0; at < lines.length; at += size) split.write(Buffer.from(lines.slice(at, at + size).join("")));
    split.end();
    return flushes;
  };
  expect(new Set(cutAt(9000)).size).toBeGreaterThan(2);
  for (const size of [7, 1001]) expect(cutAt(size)).toEqual(cutAt(9000));
});
