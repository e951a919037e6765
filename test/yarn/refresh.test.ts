import type { ChildProcess } from "node:child_process";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readJson, scratch, tsv } from "../support/ccf";
import { useHadoop } from "../support/hadoop";
import { expectedRows } from "../support/oracle";
import { changesBetween, randomEdges, seededRandom } from "../support/refresh";

const hadoop = useHadoop("yarn");

test("a state on HDFS is refreshed incrementally, by one of several runs, after a killed one", async () => {
  const roll = seededRandom(8);
  const [old, added] = [randomEdges(roll, 2000, 5000), randomEdges(roll, 300, 6000)];
  const input = await hadoop.upload({ "1.tsv": tsv(old) });
  const state = `${hadoop.newPath()}/my state`;
  const local = scratch({ "2.tsv": tsv(added) });
  const args = ["refresh", input, "--state", state, "--keep", "1", "--summary", join(local, "summary.json")];
  const status = async () => JSON.parse((await hadoop.ccf(["status", "--state", state, "--json"])).stdout);
  const listJobs = async () =>
    (await hadoop.execute("yarn", ["application", "-list"])).stdout.match(/^application_\w+/gm) ?? [];

  expect(await hadoop.ccf(args)).toMatchObject({ status: 0, stdout: "", stderr: "" });
  expect(await hadoop.rowsIn(`${state}/generations/000001`)).toEqual(expectedRows(old));
  expect(await hadoop.rowsIn(`${state}/generations/000001/_changes`)).toEqual(changesBetween([], expectedRows(old)));

  await hadoop.fs("-put", join(local, "2.tsv"), input);
  let driver: ChildProcess;
  const killed = hadoop.ccf(args, { started: (child) => (driver = child) });
  await expect.poll(listJobs, { timeout: 180_000, interval: 1000 }).not.toEqual([]);
  driver.kill("SIGKILL");
  await killed;
  expect(await status()).toMatchObject({ generation: 1, running: false, lastFailure: { exitCode: null } });

  const runs = await Promise.all([1, 2, 3].map(() => hadoop.ccf(args)));
  expect(runs.map((run) => run.status).sort(), runs.map((run) => run.stderr).join()).toEqual([0, 5, 5]);
  const summary = readJson(local, "summary.json");
  expect(summary).toMatchObject({ edges: 2300, refresh: { generation: 2, mode: "incremental", edgesRead: 300 } });
  for (const job of summary.jobs) expect(job.jobId).toMatch(/^job_\d/);
  const { path, lastFailure } = await status();
  const rows = expectedRows([...old, ...added]);
  expect([path, lastFailure]).toEqual([`${state}/generations/000002`, null]);
  expect(await hadoop.rowsIn(path)).toEqual(rows);
  expect(await hadoop.rowsIn(`${path}/_changes`)).toEqual(changesBetween(expectedRows(old), rows));

  expect((await hadoop.ccf(args)).status).toBe(0);
  expect(readJson(local, "summary.json").refresh.mode).toBe("unchanged");
  const left = (await hadoop.fs("-ls", "-R", "-C", state))
    .trim()
    .split("\n")
    .filter((name) => !name.includes("/000002"));
  const own = ["_ccf", "_ccf/drafts", "_ccf/last-run.json", "_ccf/locks", "_ccf/work", "generations"];
  expect([left, await listJobs()]).toEqual([own.map((name) => `${state}/${name}`), []]);
});
