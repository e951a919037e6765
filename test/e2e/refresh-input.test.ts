// A refresh reads what a run would, and opens no more than it must.
import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ccf, readJson, rowsIn, rowsOf, scratch } from "../support/ccf";

/** Refreshes, checks the labels against those of a run, and gives the mode. */
async function refresh(cwd, args, env = {}) {
  const { status, stderr } = await ccf(["refresh", ...args, "--state", "state"], { cwd, env });
  expect(status, stderr).toBe(0);
  expect(rowsIn(join(cwd, "state/current"))).toEqual(rowsOf((await ccf(["run", ...args], { cwd })).stdout));
  return readJson(cwd, "state/current/_summary.json").refresh.mode;
}

test("a new input that is also the file of --nodes gives its edges", async () => {
  const cwd = scratch({ "a.tsv": "1\t2\n", "b.tsv": "3\t4\n" });
  await refresh(cwd, ["a.tsv", "--nodes", "b.tsv"]);
  expect(await refresh(cwd, ["a.tsv", "b.tsv", "--nodes", "b.tsv"])).toBe("incremental");
});

test("a new file whose names show the header of --nodes has all read again", async () => {
  const cwd = scratch({ "in/a.csv": "ann,bo\n", "in/.keep": "", nodes: "sender\ncy\n" });
  await refresh(cwd, ["in", "--nodes", "nodes"]);
  writeFileSync(join(cwd, "in/b.csv"), "sender,receiver\nbo,di\n");
  expect(await refresh(cwd, ["in", "--nodes", "nodes"])).toBe("full");
});

test("an excluded ID need not occur in each new file", async () => {
  const cwd = scratch({ "in/a": "1 2\n", deny: "2\n" });
  const args = ["in", "--exclude", "deny", "--strict"];
  await refresh(cwd, args);
  writeFileSync(join(cwd, "in/b"), "3 4\n");
  expect(await refresh(cwd, args)).toBe("incremental");
});

test("known files hand on their columns unopened, once a manifest has them", async ({ skip }) => {
  const pack = (input) => spawnSync("xz", ["-c"], { input }).stdout;
  skip(!pack(""), "xz is not installed");
  const cwd = scratch({
    "in/1.csv.xz": pack("w,src,dst\n7,1,2\n"),
    "in/3.csv.xz": pack("8,2,3\n"),
    "in/5.csv.xz": pack("9,4,5\n"),
  });
  await refresh(cwd, ["in"]);
  // As release 4fff521 wrote it.
  const manifest = join(cwd, "state/current/_manifest.json");
  writeFileSync(manifest, JSON.stringify({ ...JSON.parse(readFileSync(manifest, "utf8")), precedents: undefined }));
  writeFileSync(join(cwd, "in/6.csv"), "1,5,6\n");
  expect(await refresh(cwd, ["in"])).toBe("incremental");
  for (const name of ["7.csv", "2.csv"]) {
    writeFileSync(join(cwd, "in", name), `1,6,${name[0]}0\n`);
    expect(await refresh(cwd, ["in"], { PATH: scratch() })).toBe("incremental");
  }
  writeFileSync(join(cwd, "in/4.csv"), "src,dst,w\n7,8,9\n");
  expect(await refresh(cwd, ["in"])).toBe("full");
});
