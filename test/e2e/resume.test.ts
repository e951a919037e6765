// `ccf run` after a crash, a signal, or the loss of a job's files.
import { type ChildProcess, execFileSync } from "node:child_process";
import {
  closeSync,
  constants,
  existsSync,
  openSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  truncateSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { bundle, ccf, execute, ROOT, readJson, rowsIn } from "../support/ccf";
import { filesBelow, randomEdges, seededRandom, site, stoppedAt, trapped } from "../support/refresh";

const JOURNAL = "writeFile .*/journal/";
const AUTO = ["--local-limit", "60", "--reducers", "2"];

function prepare(flags, edges = randomEdges(seededRandom(2), 100, 400)) {
  const place = site();
  place.put("a.tsv", edges);
  const output = join(place.root, "out");
  const args = (...more) => ["run", place.input, "-o", output, ...flags, ...more];
  return {
    ...place,
    output,
    args,
    work: place.env.TMPDIR,
    crash: async (at, match = JOURNAL) =>
      expect((await trapped({ match, at, signal: "SIGKILL" }, args(), place)).signal).toBe("SIGKILL"),
    async finish(...more) {
      const { status, stderr } = await ccf(args(...more), place);
      expect(status, stderr).toBe(0);
      expect(rowsIn(output)).toEqual(place.expected());
      return Number(/resuming after (\d+)/.exec(stderr)?.[1] ?? 0);
    },
  };
}

const figures = (output) => {
  const { edges, nodes, iterations, sizeHistogram, jobs } = readJson(output, "_summary.json");
  return { edges, nodes, iterations, sizeHistogram, jobs: jobs.map((job) => [job.name, job.shuffledRecords]) };
};

test.each([[AUTO], [["--algorithm", "ccf", "--reducers", "1"]]])(
  "--resume gives the rows and figures of an unbroken run, with %j",
  async (flags) => {
    const run = prepare(flags);
    await run.finish();
    const unbroken = figures(run.output);
    rmSync(run.output, { recursive: true });
    await run.crash(4);
    expect(existsSync(run.output)).toBe(false);
    expect(statSync(join(run.work, readdirSync(run.work)[0])).mode & 0o777).toBe(0o700);
    expect(await run.finish("--resume")).toBe(3);
    expect([figures(run.output), readdirSync(run.work)]).toEqual([unbroken, []]);
  },
);

test("--resume starts anew if the input or an option has changed", async () => {
  const run = prepare(AUTO);
  await run.crash(3);
  expect(await run.finish("--resume", "--null", "none")).toBe(0);
  run.put("a.tsv", randomEdges(seededRandom(3), 100, 400));
  expect(await run.finish("--resume", "--overwrite")).toBe(0);
});

test("a run that is killed while it publishes leaves nothing beside the next one's output", async () => {
  const run = prepare(AUTO);
  await run.crash(1, "rename.* \\S*/out$");
  await run.finish("--resume");
  expect([readdirSync(run.root).sort(), readdirSync(run.work)]).toEqual([["edges", "out", "tmp"], []]);
});

test.each([
  ["lost", (part) => rmSync(part)],
  ["cut at the end of a row", (part) => truncateSync(part, readFileSync(part).lastIndexOf("\n", -2) + 1)],
  ["cut inside its last row", (part) => truncateSync(part, statSync(part).size - 2)],
])("a part file that is %s fails the run, and leaves nothing to resume", async (_, damage) => {
  const run = prepare(AUTO);
  for (const step of ["001-", "002-"]) {
    const stopped = await stoppedAt(`${JOURNAL}00000${Number.parseInt(step, 10) - 1}`, run.args(), run);
    const parts = filesBelow(run.work)
      .filter((name) => name.includes(`/${step}`) && name.includes("/part-"))
      .map((name) => join(run.work, name));
    damage(parts.sort((a, b) => statSync(b).size - statSync(a).size)[0]);
    expect(await stopped.end("SIGCONT")).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("lost or damaged"),
    });
    expect([existsSync(run.output), readdirSync(run.work)]).toEqual([false, []]);
  }
});

test.runIf(existsSync("/dev/full"))("a resume prints none of the labels if a part of them is lost", async () => {
  const run = prepare(AUTO);
  const args = ["run", run.input, ...AUTO];
  await execute("sh", ["-c", '"$@" >/dev/full', "sh", process.execPath, bundle("ccf"), ...args], run);
  rmSync(
    join(
      run.work,
      filesBelow(run.work).find((name) => /resolve.*part-00000/.test(name)),
    ),
  );
  expect(await ccf([...args, "--resume"], run)).toMatchObject({ status: 1, stdout: "" });
});

test("a block that has changed on disk fails the run, and leaves nothing to resume", async () => {
  const run = prepare(AUTO);
  const stopped = await stoppedAt(`${JOURNAL}000001`, run.args(), run);
  for (const name of filesBelow(run.work).filter((path) => /\/002-.*\/part-/.test(path))) {
    const text = readFileSync(join(run.work, name), "latin1");
    writeFileSync(
      join(run.work, name),
      text.replace(/\t.(?=[^\t]*$)/gm, (start) => (start === "\tA" ? "\tB" : "\tA")),
      "latin1",
    );
  }
  expect(await stopped.end("SIGCONT")).toMatchObject({ status: 1, stderr: expect.stringContaining("checksum") });
  expect([existsSync(run.output), readdirSync(run.work)]).toEqual([false, []]);
});

test.each(["SIGINT", "SIGTERM"])("%s in the middle of a job ends every child", async (signal) => {
  const run = prepare(["--algorithm", "ccf"], randomEdges(seededRandom(4), 200_000, 200_000));
  let driver: ChildProcess;
  const ended = ccf(run.args(), { env: run.env, started: (child) => (driver = child) });
  const processes = () =>
    String(execFileSync("ps", ["-Ao", "pid=,ppid=,args="]))
      .trim()
      .split("\n")
      .map((line) => line.trim().split(/\s+/));
  let children = [];
  const findSort = () => {
    children = processes().filter(([, parent]) => parent === String(driver.pid));
    return children.some(([, , name]) => name.endsWith("sort"));
  };
  await expect.poll(findSort, { timeout: 60_000, interval: 10 }).toBe(true);
  driver.kill(signal);
  expect((await ended).signal).toBe(signal);
  expect(processes().filter(([pid]) => children.some(([child]) => child === pid))).toEqual([]);
  expect([existsSync(run.output), readdirSync(run.work)]).toEqual([false, [expect.stringMatching(/^ccf-resume-/)]]);
});

test.each([
  ["while it reads", (n) => `node ${"abcdefghij"[n]}`],
  ["as it ends", String],
])(
  "a signal ends a run whose log nobody reads, with a notice %s",
  async (_, spell) => {
    const run = prepare(["--algorithm", "ccf"], randomEdges(seededRandom(2), 9, 10, spell));
    const log = join(run.root, "log");
    execFileSync("mkfifo", [log]);
    const fd = openSync(log, constants.O_RDWR | constants.O_NONBLOCK);
    onTestFinished(() => closeSync(fd));
    expect(() => writeFileSync(fd, Buffer.alloc(2 ** 21))).toThrow(/EAGAIN/);
    const node = [process.execPath, "-r", join(ROOT, "test/support/fs-trap.cjs"), bundle("ccf"), ...run.args()];
    const env = { ...run.env, TRAP: JSON.stringify({ match: JOURNAL, at: 2, signal: "SIGTERM" }) };
    const started = (child) => onTestFinished(() => void child.kill("SIGKILL"));
    expect((await execute("sh", ["-c", 'exec "$@" 2>"$0"', log, ...node], { env, started })).signal).toBe("SIGTERM");
  },
  30_000,
);
