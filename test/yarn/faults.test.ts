import { existsSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { rowsOf, scratch, tsv } from "../support/ccf";
import { beforeEachTask, useHadoop } from "../support/hadoop";
import { expectedRows } from "../support/oracle";

const hadoop = useHadoop("yarn");
const EDGES = Array.from({ length: 3000 }, (_, at) => [at % 100, at + 100]);

/** A job that is no uber task, and so gets more than one attempt. */
const IN_CONTAINERS = ["-D", "mapreduce.job.ubertask.enable=false"];
/** The commands that list and kill jobs are given the settings too, and must accept them. */
const IN_QUEUE = ["-D", "mapreduce.job.queuename=default"];
const UNSORTED = 'case "$*" in *reducer*) sort -r | "$node" "$@"; exit ;; esac';

function run(options, settings = {}) {
  const input = join(settings.cwd ?? scratch(), "edges.tsv");
  if (!existsSync(input)) writeFileSync(input, tsv(EDGES));
  return hadoop.ccf(["run", input, "--runner", "hadoop", ...options], settings);
}

function expectLabels({ status, stdout, stderr }) {
  expect(status, stderr).toBe(0);
  expect(rowsOf(stdout)).toEqual(expectedRows(EDGES));
}

/** Starts a run whose first task hangs, and sends the driver a signal. Returns the task's application. */
async function interrupt(signal, options, env = {}) {
  const marks = scratch();
  const hanging = beforeEachTask(`touch ${marks}/$mapreduce_job_id; sleep 500`);
  const started = async (driver) => {
    onTestFinished(() => void driver.kill());
    await vi.waitUntil(() => readdirSync(marks).length > 0, 300_000);
    driver.kill(signal);
  };
  expect((await run([...options, ...hanging], { started, env })).signal).toBe(signal);
  return readdirSync(marks)[0].replace("job", "application");
}

async function stateOf(application) {
  const { stdout } = await hadoop.execute("yarn", ["application", "-status", application]);
  return /^\s*State : (\w+)/m.exec(stdout)[1];
}

test("a task that is killed after it wrote rows and counters is run again", async () => {
  const marks = scratch();
  const dying = `case $mapreduce_task_attempt_id in *_r_*_0) head -n 1500 | "$node" "$@"; touch ${marks}/died; kill -9 $$ ;; esac`;
  expectLabels(await run([...IN_CONTAINERS, ...beforeEachTask(dying)]));
  expect(readdirSync(marks)).toEqual(["died"]);
});

test("SIGTERM kills the job, though JavaScript's Yarn comes first on PATH", async () => {
  const bin = scratch();
  writeFileSync(join(bin, "yarn"), "#!/usr/bin/env node\n", { mode: 0o755 });
  expect(await stateOf(await interrupt("SIGTERM", IN_QUEUE, { PATH: `${bin}:${hadoop.env.PATH}` }))).toBe("KILLED");
});

test("the next run kills the job of a driver that was killed", async () => {
  const work = hadoop.newPath();
  const orphan = await interrupt("SIGKILL", ["--work-dir", work]);
  expect(await stateOf(orphan)).toBe("RUNNING");
  const next = await run(["--work-dir", work, ...IN_QUEUE]);
  expectLabels(next);
  expect(next.stderr).toContain(`killing ${orphan}`);
  expect(await stateOf(orphan)).toBe("KILLED");
});

test("a part file that is deleted between two jobs fails the run", async () => {
  const work = hadoop.newPath();
  const real = `${hadoop.state}/bin/hadoop`;
  const lossy = scratch();
  const script = `case "$*" in *dedup-mapper*) ${real} fs -rm '${work}/*/*iterate*/part-00001' >&2 ;; esac; exec ${real} "$@"`;
  writeFileSync(join(lossy, "hadoop"), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
  const options = ["--algorithm", "ccf", "--reducers", "3", "--work-dir", work];
  const { status, stdout, stderr } = await run(options, { env: { PATH: `${lossy}:${hadoop.env.PATH}` } });
  expect({ status, stdout }).toEqual({ status: 1, stdout: "" });
  expect(stderr).toMatch(/job dedup 1 read .* A part file was lost/);
});

test("workers without Node are named, and --ship-node serves them", async () => {
  // A PATH with the tools that a container needs to start, and no Node.
  const bin = scratch();
  await hadoop.execute("sh", [
    "-c",
    `for tool in env bash sh ls ln cp chmod find mkdir setsid; do ln -s $(command -v $tool) ${bin}; done`,
  ]);
  const withoutNode = ["-D", `yarn.app.mapreduce.am.env=PATH=${bin}`];
  const doctor = await hadoop.ccf(["doctor", "--runner", "hadoop", ...withoutNode]);
  expect(doctor.status).toBe(1);
  expect(doctor.stdout).toMatch(/FAILED +a real job: .*Cannot run program "node".*--ship-node/);
  expectLabels(await run([...withoutNode, "--ship-node"]));
});

test("a failed task's own message is fetched from its log", async () => {
  const { status, stderr } = await run(["--algorithm", "ccf", ...beforeEachTask(UNSORTED)]);
  expect(status).toBe(1);
  expect(stderr).toMatch(/job iterate 1 \(job_\d\w+\) failed: .*not in byte order/);
});

test("where `yarn logs` has none, the message says where they are", async () => {
  const bin = scratch();
  writeFileSync(join(bin, "hadoop"), `#!/bin/sh\nexec ${hadoop.state}/bin/hadoop "$@"\n`, { mode: 0o755 });
  writeFileSync(join(bin, "yarn"), "#!/bin/sh\nexit 255\n", { mode: 0o755 });
  const env = { PATH: `${bin}:${hadoop.env.PATH}` };
  const { status, stderr } = await run(["--algorithm", "ccf", ...beforeEachTask(UNSORTED)], { env });
  expect(status).toBe(1);
  expect(stderr).toMatch(/yarn logs -applicationId application_\d+_\d+.*yarn\.nodemanager\.log-dirs/);
});

test("the cluster kills a task that outgrows its container, and the message says so", async () => {
  const greedy = beforeEachTask(`"$node" -e 'global.held = Buffer.alloc(1e9, 1); setTimeout(() => {}, 60000)'`);
  const { status, stderr } = await run([
    ...IN_CONTAINERS,
    "-D",
    "mapreduce.map.maxattempts=1",
    "--memory",
    "128M",
    ...greedy,
  ]);
  expect(status).toBe(1);
  expect(stderr).toMatch(/beyond the 'PHYSICAL' memory limit.*Raise --memory/);
});
