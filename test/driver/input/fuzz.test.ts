// Whatever a file holds, the reader ends: with pairs, or with an error that is meant for its user.

import { deflateSync } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { CcfError } from "../../../lib/base/errors";
import { read, spell } from "../../support/read";

const RUNS = Number(process.env.CCF_TEST_RUNS ?? 1);
const check = (arbitrary, numRuns, holds) =>
  fc.assert(fc.asyncProperty(arbitrary, holds), { seed: 11, numRuns: RUNS * numRuns });
const latin1 = (text) => Buffer.from(text, "latin1");

const BREAKS = ["\n", "\n", "\n", "\n", "\r\n", "\r"];
const SEPARATORS = [" ", "  ", "\t", ",", ";", "|", "\x01", "\xe2\x94\x82", " -> "];
const WORDS = [
  ..."0 1 2 3 0.5 1.0 -7 a b x pp src dst id1 id2 user_id weight ~from :START_ID(U) V1 V2 NULL NA Total".split(" "),
  ...'# % #x %% // -- --- +---+ ( ) [ ] { } " "" \\ = : ... int64 c p e sep= *vertices graph Creator'.split(" "),
  ...["(2 rows)", "p edge 3 1", "%%MatrixMarket", "% bip", "\xef\xbb\xbf", "\xe9", "\x81", "\0", "\xe2\x94\x8c", ""],
];
const soup = fc.array(fc.constantFrom(...WORDS, ...SEPARATORS, ...BREAKS, ...BREAKS), { maxLength: 30, size: "max" });
const table = fc
  .tuple(
    fc.array(fc.array(fc.constantFrom(...WORDS), { maxLength: 5 }), { maxLength: 6 }),
    fc.constantFrom(...SEPARATORS),
  )
  .map(([rows, separator]) => rows.map((cells) => `${cells.join(separator)}\n`));
const text = fc.oneof(soup, table).map((pieces) => pieces.join(""));
const options = fc.constantFrom(
  ...[{}, {}, {}, {}, { header: true }, { header: false }, { comment: "" }, { sep: "," }, { maxBadLines: 99 }],
  ...["cliques", "edges", "sif", "mtx", "dimacs"].map((format) => ({ format })),
  ...[{ columns: "1,3" }, { columns: "src,dst" }, { score: "3", minScore: 1 }, { score: "1", minScore: 1 }],
  ...[{ nodes: "in/2" }, { exclude: "in/2" }],
);

async function expectAnswer(files, given) {
  const said = await read(files, given).then(
    ({ notices, warnings }) => `${notices} ${warnings}`,
    (error) => {
      if (!(error instanceof CcfError) || ![2, 3].includes(error.exitCode)) throw error;
      return error.message;
    },
  );
  // The random name of a scratch folder may hold "NaN" too.
  expect(said).not.toMatch(/undefined|\[object|\bNaN\b|[\0-\t\v-\x1f]/);
}

test("any two files give pairs or a clear error", () =>
  check(fc.tuple(text, text, options), 1000, ([a, b, given]) =>
    expectAnswer({ "in/1": latin1(a), "in/2": latin1(b) }, given),
  ));

test("any file gives a list or a clear error", () =>
  check(fc.tuple(text, fc.constantFrom("nodes", "exclude")), 400, ([list, option]) =>
    expectAnswer({ "in/1": "1 2\n", list: latin1(list) }, { [option]: "list" }),
  ));

// A pattern that backtracks would not end on these.
test("so does a piece that is repeated thousands of times", () => {
  const piece = fc.array(fc.constantFrom(...WORDS, ...SEPARATORS, " ", " ", "\n"), { minLength: 1, maxLength: 3 });
  return check(fc.tuple(text, piece, text, options), 60, ([start, pieces, end, given]) =>
    expectAnswer({ "in/1": latin1(start + pieces.join("").repeat(5000) + end), "in/2": "" }, given),
  );
});

test("so does a compressed file with a byte changed", () => {
  const packed = deflateSync("src,dst\n1,2\n".repeat(50));
  return check(fc.tuple(fc.nat(packed.length - 1), fc.nat(255)), 50, ([at, byte]) =>
    expectAnswer(packed.with(at, byte), {}),
  );
});

const TABLES = {
  "an index that counts": [",owner,keeper", (i) => `${i},u${i * 3},u${i * 7}`],
  "a named column that counts": ["node,nearest,count", (i) => `${i},${i + 40},7`],
  "scores that are mostly whole": [undefined, (i) => `${i % 9 ? 1 : 0.5},${100 + i},${200 + i}`],
  "hashtags and nulls": ["source\ttarget", (i) => `${i % 5 ? "u" : "#u"}${i}\t${i % 7 ? `v${i}` : ""}`],
  "integers and text": [undefined, (i) => (i % 4 ? `${i} ${i + 1} 0.5` : `x${i} ${i} 1.0`)],
};

test.for(Object.entries(TABLES))("neither order nor comments change how %s is read", async ([, [header, makeRow]]) => {
  const rows = Array.from({ length: 60 }, (_, i) => makeRow(i));
  const readSorted = async (lines) =>
    spell(await read(`${lines.join("\n")}\n`))
      .split(" ")
      .sort();
  const expected = await readSorted([header ?? [], rows].flat());
  const comments = fc.tuple(
    fc.constantFrom(0, 1, 45, 3000),
    fc.constantFrom("# a note, of; sorts", "%".padEnd(70), "#key=value"),
  );
  await check(
    fc.tuple(fc.shuffledSubarray(rows, { minLength: 60 }), comments),
    15,
    async ([shuffled, [count, comment]]) => {
      expect(await readSorted([Array(count).fill(comment), header ?? [], shuffled].flat())).toEqual(expected);
    },
  );
});

test.for(Object.entries(TABLES))("nor does the cut of %s into parts", async ([, [header, makeRow]]) => {
  const rows = Array.from({ length: 60 }, (_, i) => `${makeRow(i)}\n`);
  const top = header ? `${header}\n` : "";
  const expected = spell(await read(top + rows.join("")));
  await check(fc.tuple(fc.uniqueArray(fc.nat(60), { maxLength: 5 }), fc.boolean()), 25, async ([cuts, isRepeated]) => {
    const starts = [0, ...cuts.sort((a, b) => a - b)];
    const parts = starts.map((start, i) => [
      `in/part-${i}`,
      (i === 0 || isRepeated ? top : "") + rows.slice(start, starts[i + 1]).join(""),
    ]);
    expect(spell(await read(Object.fromEntries(parts)))).toBe(expected);
  });
});
