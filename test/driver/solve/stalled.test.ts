import { expect, test } from "vitest";
import { StalledBatches } from "../../../driver/solve/in-memory/stalled";
import { createSpool, PAGE_BYTES, reserveArena } from "../../../lib/blocks/spool";
import { ccf, rowsOf, scratch } from "../../support/ccf";
import { range } from "../../support/graphs";
import { expectedRows } from "../../support/oracle";

test("batches come back as they were added, from memory and from the file, and may be added again", () => {
  const stalled = new StalledBatches(createSpool(reserveArena(PAGE_BYTES), scratch()));
  const size = 2 ** 14;
  const add = (mark) => {
    const [refs, words] = [mark, -mark].map((value) => new Int32Array(size).fill(value));
    stalled.add({ refs, words, refCount: size, wordCount: size });
  };
  const marks = range(7, 1);
  marks.forEach(add);
  for (const addsAgain of [true, false]) {
    const taken = [];
    stalled.takeEach(({ refs, words }) => {
      taken.push([refs[size - 1], words[size - 1]]);
      if (addsAgain) add(refs[0]);
    });
    expect(taken).toEqual(marks.map((mark) => [mark, -mark]));
    expect(stalled.isEmpty).toBe(!addsAgain);
  }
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
