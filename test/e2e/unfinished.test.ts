// A folder that Spark or Hadoop is still writing.
import { mkdirSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ccf, rowsIn, scratch } from "../support/ccf";
import { readPaths, refusal, spell } from "../support/read";

const REFUSED = /holds _temporary, .*--accept unfinished/;
const FILES = { "in/dt=1/part-0.csv": "a,b\n", "in/dt=2/part-0.csv": "b,c\n", "in/more/x.csv": "c,d\n" };

function withTemporary(folder, files = FILES) {
  const root = scratch(files);
  mkdirSync(join(root, folder, "_temporary/0"), { recursive: true });
  return root;
}

test.for([
  ["in", "in"],
  ["in/dt=2", "in"],
  ["in/other/deep", "in"],
  ["in", "in/*"],
  ["in/dt=3", "in/*"],
  ["in/more", "in/more/*.csv"],
  ["in", "in/*/*.csv"],
  ["in/dt=3", "in/*/*.csv"],
  ["in/other/deep", "in/**/*.csv"],
  ["in/more", "in/{dt=1/part-*,more/*.csv}"],
  ["in/dt=1", "in/dt=1/part-0.csv"],
  ["in", "in/dt=1/part-0.csv"],
  ["in", "in/dt=1 in/dt=2"],
  ["in", "in/_temporary in/more"],
])("_temporary in %s is refused for the input %s, unless it is accepted", async ([folder, inputs]) => {
  const root = withTemporary(folder);
  const paths = inputs.split(" ").map((input) => join(root, input));
  await expect(readPaths(paths)).rejects.toMatchObject(refusal(3, `${folder} ${REFUSED.source}`));
  expect((await readPaths(paths, { accept: ["unfinished"] })).edges).toBeGreaterThan(0);
});

test.for([
  ["in/_old", "in", "a-b b-c c-d"],
  ["in/_old", "in/*/*.csv", "a-b b-c c-d"],
  [".", "in", "a-b b-c c-d"],
  ["in/more", "in/more/x.csv", "c-d"],
  ["in/more", "in/dt=*/*.csv", "a-b b-c"],
])("_temporary in %s has nothing to do with the input %s", async ([folder, input, pairs]) => {
  expect(spell(await readPaths([join(withTemporary(folder), input)]))).toBe(pairs);
});

test.for([
  "run busy",
  "run busy --algorithm star",
  "pairs busy",
  "pairs edges --nodes busy",
  "pairs edges --exclude busy",
  "explain 1 2 busy",
  "verify busy --labels edges",
  "verify edges --labels busy",
  "lookup 2 --labels busy",
])("ccf %s", async (command) => {
  const cwd = withTemporary("busy", { "busy/part-0": "1\t1\n2\t1\n", edges: "1\t1\n2\t1\n" });
  const [refused, accepted] = await Promise.all(
    [[], ["--accept", "unfinished"]].map((more) => ccf([...command.split(" "), ...more], { cwd })),
  );
  expect(refused).toMatchObject({ status: 3, stdout: "", stderr: expect.stringMatching(REFUSED) });
  expect(accepted.status, accepted.stderr).toBe(0);
});

test("a refresh keeps its last generation while a folder is rewritten", async () => {
  const cwd = scratch(FILES);
  const refresh = (...more) => ccf(["refresh", "in", "--state", "state", "--lasting-ids", ...more], { cwd });
  await refresh();
  const rows = rowsIn(join(cwd, "state/current"));
  rmSync(join(cwd, "in/more/x.csv"));
  mkdirSync(join(cwd, "in/more/_temporary"));
  expect(await refresh()).toMatchObject({ status: 3, stderr: expect.stringMatching(REFUSED) });
  expect([readdirSync(join(cwd, "state/generations")), rowsIn(join(cwd, "state/current"))]).toEqual([["000001"], rows]);
  expect((await refresh("--accept", "unfinished")).status).toBe(0);
  expect(rowsIn(join(cwd, "state/current"))).toHaveLength(3);
});
