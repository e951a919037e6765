// --strict through each command that reads edges.
import { existsSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ccf, scratch } from "../support/ccf";

const FILES = { "in/a.txt": "1.0 2\n", "labels.tsv": "2\t2\n1.0\t2\n" };

test.for([
  "run in -o out",
  "run in -o out --algorithm ccf",
  "pairs in",
  "verify in --labels labels.tsv",
  "explain 2 1.0 in",
])("ccf %s --strict stops at a warning", async (command) => {
  const cwd = scratch(FILES);
  const { status, stderr } = await ccf([...command.split(" "), "--strict"], { cwd });
  expect([status, existsSync(join(cwd, "out"))]).toEqual([3, false]);
  expect(stderr).toMatch(/a\.txt:1: the ID "1\.0".*--strict/);
});

test("a refresh that gains --strict checks the files that it knows, and one that loses it has nothing to do", async () => {
  const cwd = scratch(FILES);
  const refresh = (...flags) => ccf(["refresh", "in", "--state", "state", ...flags], { cwd });
  expect((await refresh()).status).toBe(0);
  expect((await refresh("--strict")).status).toBe(3);
  expect(readdirSync(join(cwd, "state/generations"))).toEqual(["000001"]);
  writeFileSync(join(cwd, "in/a.txt"), "1 2\n");
  expect((await refresh("--strict")).status).toBe(0);
  expect((await refresh()).status).toBe(0);
  expect(readdirSync(join(cwd, "state/generations"))).toEqual(["000001", "000002"]);
});
