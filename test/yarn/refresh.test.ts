import type { ChildProcess } from "node:child_process";
import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readJson, rowsOf, scratch, tsv } from "../support/ccf";
import { entityModel, tablesIn } from "../support/entities";
import { useHadoop } from "../support/hadoop";
import { expectedRows } from "../support/oracle";
import { csvOf, expectedRun } from "../support/records";
import { changesBetween, randomEdges, seededRandom, site } from "../support/refresh";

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
  const own = [
    "_ccf",
    "_ccf/drafts",
    "_ccf/last-run.json",
    "_ccf/locks",
    "_ccf/private",
    "_ccf/private/secret",
    "_ccf/work",
    "generations",
  ];
  expect([left, await listJobs()]).toEqual([own.map((name) => `${state}/${name}`), []]);
});

test("records on HDFS keep their entities through a batch, and through another algorithm", async () => {
  const roll = seededRandom(9);
  const flags = ["--id", "id", "--link-on", "email"];
  const place = site({ flags });
  const state = hadoop.newPath();
  const model = entityModel();
  const rows = [];
  const grow = (length) => {
    const added = Array.from({ length }, () => ({ id: `r${roll(40)}`, email: `m${roll(200)}@x.org` }));
    // Two records that were apart now share a value.
    if (rows.length > 0) added.push({ id: rows[length].id, email: rows[0].email });
    rows.push(...added);
    writeFileSync(join(place.input, `${100 + rows.length}.csv`), csvOf(added));
    return expectedRun({ rows, linkOn: "email" }).rows;
  };
  const expected = grow(20);
  await place.refresh("--lasting-ids");
  model.check(tablesIn(place.current), expected);
  rmSync(place.current);
  await hadoop.fs("-put", "-p", place.state, state);

  const refresh = async (generation, ...more) => {
    const expected = grow(generation + 3);
    const args = ["refresh", place.input, "--state", state, "-D", "mapreduce.framework.name=local", ...flags, ...more];
    expect(await hadoop.ccf(args)).toMatchObject({ status: 0, stdout: "", stderr: "" });
    const copy = join(place.root, String(generation));
    await hadoop.fs("-get", `${state}/generations/00000${generation}`, copy);
    model.check(tablesIn(copy), expected);
    expect(readJson(copy, "_summary.json").refresh.mode).toBe("incremental");
    return { ...readJson(copy, "_summary.json"), ...tablesIn(copy) };
  };
  const { jobs, labels, redirects } = await refresh(2);
  expect(jobs.filter((job) => job.shuffledRecords > 0)).toEqual([]);
  const [old, current] = redirects[0].split("\t");
  const found = await hadoop.ccf(["lookup", old, "--entity", "--labels", state]);
  expect(rowsOf(found.stdout)).toEqual(labels.filter((row) => row.endsWith(current)));
  expect((await refresh(3, "--algorithm", "cc-mr")).jobs[0].name).toBe("pairs");
});
