// --strict through each command that reads edges.
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ccf, scratch } from "../support/ccf";

const FILES = { "in/a.txt": "1 2\n", "empty/.keep": "", "labels.tsv": "1\t1\n2\t1\n" };

test.for([
  "run in empty -o out",
  "run in empty -o out --algorithm ccf",
  "refresh in empty --state out",
  "pairs in empty",
  "verify in empty --labels labels.tsv",
  "explain 1 2 in empty",
])("ccf %s --strict stops at a warning", async (command) => {
  const cwd = scratch(FILES);
  const { status, stderr } = await ccf([...command.split(" "), "--strict"], { cwd });
  expect([status, existsSync(join(cwd, command.startsWith("refresh") ? "out/current" : "out"))]).toEqual([3, false]);
  expect(stderr).toMatch(/empty holds no input file.*--strict/);
});

test("a refresh that gains --strict reads all files once more, and one that loses it has nothing to do", async () => {
  const cwd = scratch(FILES);
  for (const flags of [[], ["--strict"], []]) await ccf(["refresh", "in", "--state", "state", ...flags], { cwd });
  expect(readdirSync(join(cwd, "state/generations"))).toEqual(["000001", "000002"]);
});
