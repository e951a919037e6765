import { expect, test } from "vitest";
import { StalledBatches } from "../../../driver/solve/in-memory/stalled";
import { createSpool, PAGE_BYTES, reserveArena } from "../../../lib/blocks/spool";
import { ccf, rowsOf, scratch } from "../../support/ccf";
import { range } from "../../support/graphs";
import { expectedRows } from "../../support/oracle";

test("batches come back in their order, from memory and from the file, and a refused one comes again", () => {
  const stalled = new StalledBatches(createSpool(reserveArena(PAGE_BYTES), scratch()));
  const size = 2 ** 11;
  const add = (mark) => {
    const [refs, words] = [mark, -mark].map((value) => new Int32Array(size).fill(value));
    stalled.add({ refs, words, refCount: size, wordCount: size - mark });
  };
  const marks = range(100, 1);
  const taken = [];
  const takeUpTo = (last) =>
    stalled.takeWhile(({ refs, words }) => refs[0] <= last && taken.push([refs.at(-1), words.at(-1), words.length]));
  marks.slice(0, 70).forEach(add);
  for (const last of [0, 1, 6, 8, 50]) takeUpTo(last);
  expect([taken.length, stalled.isEmpty]).toEqual([50, false]);
  marks.slice(70).forEach(add);
  takeUpTo(100);
  expect(taken).toEqual(marks.map((mark) => [mark, -mark, size - mark]));
  expect(stalled.isEmpty).toBe(true);
});

// One block gives many megabytes of pairs, and only the last keys of a row link it to another.
test.each([
  ["grows", "1G"],
  ["spills", "70M"],
])("a compound key over long lists gets its labels, where the table %s", async (_, memory) => {
  const rows = range(24).map((row) => ({
    id: `r${row}`,
    a: [...range(99).map((item) => `own-${row}-${item}`), `shared-${row >> 1}`],
    b: range(100).map((item) => `b${item}`),
  }));
  const cwd = scratch({ "rows.jsonl": rows.map((row) => `${JSON.stringify(row)}\n`).join("") });
  const run = await ccf(["run", "rows.jsonl", "--id", "id", "--link-on", "a+b", "--memory", memory], { cwd });
  expect(rowsOf(run.stdout), run.stderr).toEqual(expectedRows(range(12).map((i) => [`r${2 * i}`, `r${2 * i + 1}`])));
});
