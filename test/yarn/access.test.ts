// What other users can read on HDFS and YARN, and what a replacement there keeps.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readJson, rowsOf, scratch } from "../support/ccf";
import { tablesIn } from "../support/entities";
import { beforeEachTask, IN_LOCAL_MODE, useHadoop } from "../support/hadoop";
import { site } from "../support/refresh";

const hadoop = useHadoop("yarn");
const as = (user) => ({ env: { HADOOP_USER_NAME: user } });

/** The owner, group and ACL of all at and below a path, by name. */
async function accessOf(path) {
  const [, ...blocks] = (await hadoop.fs("-getfacl", "-R", path)).split(`# file: ${path}`);
  return Object.fromEntries(blocks.map((block) => [block.split("\n")[0], block.slice(block.indexOf("\n"))]));
}

test("an output and a report keep their owner, group and ACL, and rows are not replaced with none", async () => {
  const root = await hadoop.upload({ "in/1.tsv": "1\t2\n", "empty/_SUCCESS": "" });
  const run = (input, ...more) => hadoop.ccf(["run", `${root}/${input}`, "-o", `${root}/out`, "--overwrite", ...more]);
  const report = () => hadoop.ccf(["report", `${root}/out`, "-o", `${root}/r.html`]);
  expect([(await run("in", "--runner", "local")).status, (await report()).status]).toEqual([0, 0]);
  await hadoop.fs("-chown", "-R", "ann:crm", `${root}/{out,r.html}`);
  await hadoop.fs("-setfacl", "-R", "-m", "user:bob:r-x,group::---,other::---", `${root}/{out,r.html}`);
  await hadoop.fs("-setfacl", "-m", "default:user:cy:rwx", root);
  const before = await accessOf(root);
  expect(await run("in", ...IN_LOCAL_MODE)).toMatchObject({ status: 0 });
  expect(await report()).toMatchObject({ status: 0 });
  expect(await run("empty", ...IN_LOCAL_MODE)).toMatchObject({ status: 6 });
  expect(await accessOf(root)).toEqual(before);
});

test("a group that cannot be kept does not pass its rights to another", async () => {
  const root = await hadoop.upload({ "r.html": "" });
  const summary = join(scratch(), "s.json");
  await hadoop.ccf(["run", "-", "--summary", summary], { input: "1\t2\n" });
  await hadoop.fs("-chown", "-R", "ann", root);
  await hadoop.fs("-chgrp", "crm", `${root}/r.html`);
  await hadoop.fs("-chmod", "640", `${root}/r.html`);
  const { status, stderr } = await hadoop.ccf(["report", summary, "-o", `${root}/r.html`], as("ann"));
  expect(status, stderr).toBe(0);
  expect(await hadoop.fs("-stat", "%u %a", `${root}/r.html`)).toBe("ann 600\n");
});

test("another user reads only the labels and the status of a state, even under a default ACL", async () => {
  const flags = ["--id", "id", "--link-on", "email", "--lasting-ids"];
  const place = site({ flags });
  const add = (id) => writeFileSync(join(place.input, `${id}.csv`), `id,email\n${id},hush@x.org\n`);
  const root = await hadoop.upload({ _keep: "" });
  const state = `${root}/state`;
  await hadoop.fs("-setfacl", "-m", "default:user:bob:r-x", root);
  const refresh = (...more) => hadoop.ccf(["refresh", place.input, "--state", state, ...flags, ...more]);
  add(1);
  expect(await refresh("--runner", "local")).toMatchObject({ status: 0, stderr: "" });
  // As an earlier release left it.
  await hadoop.fs("-chmod", "-R", "755", state);
  add(2);
  expect(await refresh(...IN_LOCAL_MODE, "--keep-work")).toMatchObject({ status: 0, stderr: "" });
  expect((await refresh("--max-component-size", "1")).status).toBe(6);

  const listing = rowsOf(await hadoop.fs("-ls", "-R", state));
  const files = listing.filter((line) => line.startsWith("-")).map((line) => line.split(" ").at(-1));
  const { stdout, stderr } = await hadoop.execute("hadoop", ["fs", "-cat", ...files], as("bob"));
  const closed = files.filter((path) => /\/(_values|work|private)\//.test(path));
  expect(stderr.match(/Permission denied/g)).toHaveLength(closed.length);
  expect(stdout).not.toMatch(/hush@|[0-9a-f]{64}/);
  const status = JSON.parse((await hadoop.ccf(["status", "--state", state, "--json"], as("bob"))).stdout);
  expect(status).toMatchObject({ generation: 2, damage: null, lastFailure: { exitCode: 6 } });
  for (const args of [
    ["lookup", "2", "--labels", state],
    ["run", status.path, "--runner", "local"],
  ]) {
    expect(await hadoop.ccf(args, as("bob"))).toMatchObject({ status: 0, stdout: expect.stringContaining("2\t1") });
  }
});

test("the entities' key reaches a task by YARN's private cache, and gives the entities of the local runner", async () => {
  const [here, there] = [1, 2].map(() => site({ flags: ["--format", "edges"] }).shareSecret());
  for (const place of [here, there]) {
    place.put("a.tsv", [[1, 2]]);
    await place.refresh();
  }
  const seen = scratch();
  const spy = beforeEachTask(
    `readlink ccf-pass.bin >${seen}/place; cp ccf-pass.bin ${seen}; cat job.xml >${seen}/job; env >>${seen}/job`,
  );
  Object.assign(there.env, hadoop.env);
  await here.refresh("--lasting-ids");
  const summary = await there.refresh("--lasting-ids", "--runner", "hadoop", ...spy);
  expect(tablesIn(there.current)).toEqual(tablesIn(here.current));
  const read = (name) => readFileSync(join(seen, name), "latin1");
  const [, key] = /"key":"(\w{32})"/.exec(read("ccf-pass.bin"));
  expect(read("place")).toContain("/usercache/");
  expect(read("job")).toContain("ccf-pass.bin");
  expect(JSON.stringify([read("job"), summary, readJson(there.current, "_manifest.json")])).not.toContain(key);
});
