import { join } from "node:path";
import { expect, test } from "vitest";
import { agree, digestLabels } from "../../../scripts/bench/labels";
import { scratch } from "../../support/ccf";

const spell = (rows) => `${rows.replaceAll(":", "\t").replaceAll(" ", "\n")}\n`;
const read = (rows) => digestLabels(join(scratch({ labels: spell(rows) }), "labels"));
const RIGHT = "1:1 2:1 3:1 10:10 11:10";

test("the order of rows, the names of labels and the cut into parts do not change the components", () => {
  const folder = scratch({ "part-0": spell("11:x 3:xy"), "part-1": spell("2:xy 10:x 1:xy"), _SUCCESS: "no rows" });
  expect(digestLabels(folder)).toEqual({ ...read(RIGHT), names: expect.any(Number) });
  expect(read(RIGHT)).toMatchObject({ nodes: 5, merges: 3, largest: 3 });
});

test.each([
  ["a split", "1:1 2:1 3:3 10:10 11:10"],
  ["a merge", "1:1 2:1 3:1 10:1 11:1"],
  ["a swap", "1:1 2:1 11:1 10:10 3:10"],
  ["another ID", "1:1 2:1 4:1 10:10 11:10"],
  ["a missing row", "1:1 2:1 10:10 11:10"],
  ["a repeated row", `${RIGHT} 11:10`],
])("%s is a disagreement", (_, rows) => {
  expect(agree(read(RIGHT), read(rows))).toBe(false);
});

test("other labels for the same components are a disagreement, unless a tool's are arbitrary", () => {
  const other = read("1:2 2:2 3:2 10:10 11:10");
  expect([other, { ...other, names: undefined }].map((labels) => agree(read(RIGHT), labels))).toEqual([false, true]);
});

test("a tool that only counts is compared by its counts", () => {
  expect([3, 2].map((merges) => agree(read(RIGHT), { merges, largest: 3 }))).toEqual([true, false]);
});
