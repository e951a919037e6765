// Hazards through each command that reads edges. test/driver/input/hazards.test.ts has their kinds and remedies.
import { existsSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ccf, readJson, scratch } from "../support/ccf";

const FILES = { "in/a.csv": "src,dst\n1.0,2\n", "labels.tsv": "2\t2\n1.0\t2\n" };

test.for([
  "run in -o out",
  "run in -o out --algorithm ccf",
  "pairs in",
  "verify in --labels labels.tsv",
  "explain 2 1.0 in",
])("ccf %s stops at a hazard", async (command) => {
  const cwd = scratch(FILES);
  const { status, stderr } = await ccf(command.split(" "), { cwd });
  expect([status, existsSync(join(cwd, "out"))]).toEqual([3, false]);
  expect(stderr).toMatch(/a\.csv:2: the ID "1\.0".*--accept rewritten/);
});

function stateOf(files) {
  const cwd = scratch(files);
  return {
    put: (name, text) => writeFileSync(join(cwd, name), text),
    refresh: async (...flags) => (await ccf(["refresh", "in", "--state", "state", ...flags], { cwd })).status,
    mode: () => readJson(cwd, "state/current/_summary.json").refresh.mode,
    generations: () => readdirSync(join(cwd, "state/generations")).length,
  };
}

test("a refresh that gains a name reads only new files, and one that drops it reads the old ones again", async () => {
  const state = stateOf({ "in/a.csv": "src,dst\n1,2\n" });
  expect(await state.refresh()).toBe(0);
  state.put("in/b.csv", "src,dst\n2,NA\n");
  expect([await state.refresh(), state.generations()]).toEqual([3, 1]);
  expect([await state.refresh("--accept", "markers"), state.mode()]).toEqual([0, "incremental"]);
  expect([await state.refresh(), state.generations()]).toEqual([3, 2]);
});

test("a refresh sees two numberings that meet only across generations", async () => {
  const state = stateOf({ "in/a.csv": "user_id,movie_id\n1,2\n" });
  expect(await state.refresh()).toBe(0);
  state.put("in/b.csv", "user_id,movie_id\n2,3\n");
  expect([await state.refresh(), state.generations()]).toEqual([3, 1]);
});
