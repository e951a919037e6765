// Fuzzes the parser of JSON Lines: against values that were spelled at random, and against JSON.parse on damaged lines.
import fc from "fast-check";
import { expect, test } from "vitest";
import { createParser, createSplitReader } from "../../../lib/formats";
import { toInteger } from "../../../lib/formats/jsonl/tokens";
import { utf8 } from "../../support/ccf";
import { collector } from "../../support/read";

const runs = (count) => ({ seed: 16, numRuns: count * Number(process.env.CCF_TEST_RUNS ?? 1) });
const SETUP = { nulls: [""], minScore: 0.5 };
const layoutOf = (fields, hasScore = false) => ({
  format: "jsonl",
  kind: "edges",
  fields,
  hasScore,
  unseen: [],
  encoding: { kind: "utf8" },
});

function parse(bytes, layout) {
  const { batch, pairs } = collector();
  // What lies past a block's end is not the parser's to read.
  const buffer = Buffer.concat([bytes, Buffer.alloc(16, '1"}\n')]);
  const report = createParser(SETUP, batch).parse(buffer, {
    sequence: 0,
    length: bytes.length,
    layout,
    layoutNumber: 0,
  });
  batch.flush();
  return { pairs, report };
}

const blank = fc.constantFrom("", "", "", " ", "\t ");
const escapeAll = (text) =>
  `"${text.replace(/./gs, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`)}"`;
const spellString = (text) =>
  fc.constantFrom(JSON.stringify(text), JSON.stringify(text).replaceAll("/", "\\/"), escapeAll(text));
const word = fc.string({ unit: fc.constantFrom(...'ab7u"\\/{}[]:,é日😀'), minLength: 1 });
/** An ID and a way to write it. */
const id = fc.oneof(
  fc.oneof(word, fc.uuid()).chain((text) => fc.tuple(fc.constant(text), spellString(text))),
  fc.bigInt(-(10n ** 45n), 10n ** 45n).map((value) => [String(value), String(value)]),
  fc
    .maxSafeInteger()
    .chain((n) => fc.tuple(fc.constant(String(n)), fc.constantFrom(`${n}`, `${n}.0`, `"${n}"`, n.toExponential()))),
  fc.constantFrom([undefined, "null"], [undefined, undefined]),
);
const junk = fc.tuple(
  fc.constantFrom("x", "id", "r.i", "dst2", "", 'l"'),
  fc.jsonValue({ maxDepth: 3 }).map((value) => JSON.stringify({ l: { id: 1 }, dst: value })),
);

/** The members in any order and spelling, without those that have no value. */
const objectOf = (members) =>
  fc
    .shuffledSubarray(members, { minLength: members.length })
    .map((all) => all.filter(([, value]) => value !== undefined))
    .chain((all) =>
      fc.tuple(
        ...all.map(([key, value]) =>
          fc.tuple(blank, spellString(key), blank, fc.constant(":"), blank, fc.constant(value), blank),
        ),
      ),
    )
    .map((all) => `{${all.map((tokens) => tokens.join("")).join(",")}}`);

const row = fc
  .tuple(
    id,
    id,
    fc.constantFrom("0.5", "5e-1", '"0.75"', "1", "0.49999999999999994", "-1", "null"),
    fc.array(junk, { maxLength: 3 }),
  )
  .chain(([[a, left], [b, right], score, others]) =>
    fc
      .oneof(
        fc.constant(["l.id", left]),
        objectOf([
          ["id", left],
          ["dst", "2"],
        ]).map((inner) => ["l", inner]),
      )
      .chain((first) => objectOf([first, ["dst", right], ["p", score], ...others]))
      .map((line) => {
        const ids = [a, b].filter((end) => end !== undefined);
        const isLinked = ids.length === 2 && Number(JSON.parse(score)) >= 0.5;
        return { line, pairs: isLinked ? [ids.join("\t")] : ids.map((end) => `${end}\t${end}`) };
      }),
  );

test("rows give their IDs however they are spelled, in a block and in a split's chunks", () =>
  fc.assert(
    fc.property(
      fc.array(row),
      fc.constantFrom("\n", "\r\n", " \n\n", "\r"),
      fc.integer({ min: 1, max: 99 }),
      (rows, end, size) => {
        const bytes = Buffer.from(rows.map(({ line }) => line + end).join(""));
        const layout = layoutOf(["l.id", "dst", "p"], true);
        const { pairs, report } = parse(bytes, layout);
        expect([report.badSamples, pairs]).toEqual([[], rows.flatMap((each) => each.pairs)]);

        const split = collector();
        const reader = createSplitReader(layout, SETUP, split.batch, { addReport() {}, refuse: expect.unreachable });
        for (let at = 0; at < bytes.length; at += size) reader.write(bytes.subarray(at, at + size));
        reader.end();
        split.batch.flush();
        expect(split.pairs).toEqual(pairs);
      },
    ),
    runs(60),
  ));

function parseStrictly(line) {
  try {
    return JSON.parse(line);
  } catch {
    return undefined;
  }
}

test("a damaged line is taken only if JSON.parse takes it, with the same IDs, and never spoils the next", () => {
  const whole = fc
    .jsonValue({ maxDepth: 3 })
    .map((x) => utf8(JSON.stringify({ x, src: 'a"\n'.slice(0, 2), y: [-1.5e30, {}, "\x01"], dst: 120 })));
  const edit = fc.tuple(fc.nat(), fc.nat(2), fc.constantFrom("", ...'"\\{}[],:.-+eE0 \tu\0\x1f\x7f'));
  fc.assert(
    fc.property(whole, fc.array(edit, { maxLength: 3 }), (original, edits) => {
      let line = original;
      for (const [place, cut, text] of edits) {
        const at = place % line.length;
        line = line.slice(0, at) + text + line.slice(at + cut);
      }
      const { pairs, report } = parse(
        Buffer.from(`${line}\n{"src":"y","dst":"z"}\n`, "latin1"),
        layoutOf(["src", "dst"]),
      );
      expect([pairs.pop(), report.lines]).toEqual(["y\tz", 2]);
      const value = parseStrictly(line);
      if (value === undefined) expect([report.badLines, pairs]).toEqual([[0], []]);
      else if (report.badLines.length > 0) expect(report.badSamples[0].cause).toMatch(/^(the field|an ID|an edge)/);
      else {
        const find = (name) => Object.entries(value).find(([key]) => key.trim() === name)?.[1];
        const ids = [find("src"), find("dst")].map((end) => String(end ?? "").trim()).filter(Boolean);
        expect(pairs).toEqual(ids.length > 0 ? [`${ids[0]}\t${ids.at(-1)}`] : []);
      }
    }),
    runs(3000),
  );
});

test("any bytes end in lines that are counted", () =>
  fc.assert(
    fc.property(
      fc.array(
        fc.oneof(
          fc.constantFrom('{"src":', '"dst":', "[", '"', "\\u", "\n", "-"),
          fc.nat(255).map((byte) => String.fromCharCode(byte)),
        ),
        { size: "+1" },
      ),
      (parts) => {
        const text = `${parts.join("")}\n`;
        expect(parse(Buffer.from(text, "latin1"), layoutOf(["src", "dst"])).report.lines).toBe(
          text.match(/\r\n?|\n/g).length,
        );
      },
    ),
    runs(500),
  ));

test.each([
  ["7.0", "7"],
  ["-0.0", "0"],
  ["1.2E7", "12000000"],
  ["1200e-2", "12"],
  ["9007199254740991.0", "9007199254740991"],
  ["9007199254740992.0", undefined],
  ["1.0000000000000000001", undefined],
  ["4503599627370497.4", undefined],
  ["1e-400", undefined],
  ["1e400", undefined],
])("the float %s is the integer %s", (number, integer) => expect(toInteger(number)).toBe(integer));
