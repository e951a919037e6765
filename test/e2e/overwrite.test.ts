// Replacing a local output. test/yarn/publish.test.ts does the same through Hadoop.
import { existsSync, lstatSync, readdirSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ccf, ROOT, rowsIn, scratch } from "../support/ccf";

const [OLD, NEW] = [
  ["1\t1", "2\t1"],
  ["3\t3", "4\t3"],
];
const REPLACE = ["run", "new.tsv", "-o", "out", "--overwrite"];

async function withOutput(output = "out") {
  const cwd = scratch({ "old.tsv": "1\t2\n", "new.tsv": "3\t4\n" });
  expect((await ccf(["run", "old.tsv", "-o", output], { cwd })).status).toBe(0);
  return cwd;
}

const trap = (settings) => ({
  NODE_OPTIONS: `--require ${join(ROOT, "test/support/fs-trap.cjs")}`,
  TRAP: JSON.stringify({ match: "^rename", ...settings }),
});

test("a link stays, and the folder that it leads to is replaced", async () => {
  const cwd = await withOutput("disk/labels");
  symlinkSync("disk/labels", join(cwd, "out"));
  expect((await ccf(REPLACE, { cwd })).status).toBe(0);
  expect(lstatSync(join(cwd, "out")).isSymbolicLink()).toBe(true);
  expect([rowsIn(join(cwd, "disk/labels")), readdirSync(join(cwd, "disk"))]).toEqual([NEW, ["labels"]]);
});

test.each([
  ["--nodes", "out"],
  ["--nodes", "out/part-00000"],
  ["--nodes", "link/part-*"],
  ["--exclude", "out/part-00000"],
])("an output is not replaced if %s %s reads it", async (...option) => {
  const cwd = await withOutput();
  symlinkSync("out", join(cwd, "link"));
  expect(await ccf([...REPLACE, ...option], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("overlaps -o"),
  });
  expect(rowsIn(join(cwd, "out"))).toEqual(OLD);
});

test.each([1, 2])("if rename %i fails, the earlier output stays and the new one is kept and named", async (at) => {
  const cwd = await withOutput();
  const { status, stderr } = await ccf(REPLACE, { cwd, env: trap({ at, code: "EIO" }) });
  expect(status).toBe(1);
  expect(rowsIn(/earlier output is whole in (\S+\/out)\./.exec(stderr)[1])).toEqual(OLD);
  const [, kept] = /new output is whole in (\S+)\. /.exec(stderr);
  expect((await ccf(REPLACE, { cwd })).status).toBe(0);
  expect(rowsIn(kept)).toEqual(NEW);
});

test("a run that is killed between its renames leaves the earlier output until another has published", async () => {
  const cwd = await withOutput();
  await ccf(REPLACE, { cwd, env: trap({ at: 2, signal: "SIGKILL" }) });
  expect(existsSync(join(cwd, "out"))).toBe(false);
  expect((await ccf(["run", "new.tsv", "-o", "other"], { cwd })).status).toBe(0);
  rmSync(join(cwd, "other"), { recursive: true });
  const failed = await ccf([...REPLACE, "--max-component-size", "1"], { cwd });
  expect(rowsIn(/(\S+) stays until/.exec(failed.stderr)[1])).toEqual(OLD);
  expect((await ccf(REPLACE, { cwd })).status).toBe(0);
  expect([rowsIn(join(cwd, "out")), readdirSync(cwd)]).toEqual([NEW, ["new.tsv", "old.tsv", "out"]]);
});

test.each([
  ["an empty folder", ["run", "old.tsv"], ["run", "empty"]],
  ["jobs that find nothing", ["run", "old.tsv"], ["run", "empty", "--algorithm", "ccf"]],
  ["nodes without edges", ["run", "old.tsv", "--omit-roots"], ["run", "empty", "--nodes", "ids", "--omit-roots"]],
  ["a generated graph without edges", ["generate", "chain"], ["generate", "random", "--edges", "0"]],
])("rows are not replaced with none, from %s, until the loss is accepted", async (_, first, second) => {
  const cwd = scratch({ "old.tsv": "1\t2\n", "empty/_SUCCESS": "", ids: "1\n2\n" });
  const write = (args) => ccf([...args, "-o", "out", "--overwrite"], { cwd });
  await write(first);
  const rows = rowsIn(join(cwd, "out"));
  expect(await write(second)).toMatchObject({ status: 6, stderr: expect.stringContaining("--accept loss") });
  expect([rowsIn(join(cwd, "out")), readdirSync(cwd)]).toEqual([rows, ["empty", "ids", "old.tsv", "out"]]);
  expect((await write([...second, "--accept", "loss"])).status).toBe(0);
  expect(rowsIn(join(cwd, "out"))).toEqual([]);
  expect((await write(second)).status).toBe(0);
});
