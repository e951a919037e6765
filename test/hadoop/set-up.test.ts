// Paths, Node and failures, in Hadoop's local mode.
import { cpSync, existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { ROOT, rowsIn, rowsOf, scratch, tsv } from "../support/ccf";
import { beforeEachTask, useHadoop } from "../support/hadoop";
import { expectedRows } from "../support/oracle";

const hadoop = useHadoop("local");
const EDGES = [
  [3, 2],
  [2, 1],
  [9, 8],
];
const RUN = ["run", "edges.tsv", "--runner", "hadoop"];
const withEdges = () => scratch({ "edges.tsv": tsv(EDGES) });

/** The product, installed in a folder whose name `-files` cannot take. */
function installOddly(cwd) {
  for (const name of ["dist", "hadoop-conf"])
    cpSync(join(ROOT, name), join(cwd, "my tools, #1", name), { recursive: true });
  return join(cwd, "my tools, #1/dist/ccf.cjs");
}

test("odd paths work, in cron's bare environment", async () => {
  const cwd = withEdges();
  const { HADOOP_STREAMING_JAR } = hadoop.env;
  const bare = ["-i", `HADOOP_HOME=${hadoop.state}`, "PATH=/usr/bin:/bin", process.execPath, installOddly(cwd)];
  const options = ["--streaming-jar", HADOOP_STREAMING_JAR, "--work-dir", `wé rk,'"%20#`, "-o", "out [1]*"];
  const run = await hadoop.execute("env", [...bare, ...RUN, ...options], { cwd });
  expect(run.status, run.stderr).toBe(0);
  expect(run.stderr).toContain("local mode");
  expect(rowsIn(join(cwd, "out [1]*"))).toEqual(expectedRows(EDGES));
  expect(readdirSync(join(cwd, `wé rk,'"%20#`))).toEqual([]);
});

test.each([
  [["--work-dir", "work[1]"], /cannot write to a path that holds "\["/],
  [["--work-dir", "12:30"], /holds ":"/],
  [["--node", "/my tools/node"], /--node "\/my tools\/node"/],
  [["--streaming-jar", "absent.jar"], /absent\.jar" does not exist/],
  [["-D", "mapreduce.job.reduces=3"], /Use --reducers/],
  [["-D", "stream.num.map.output.key.fields=1"], /the jobs depend on this setting/],
])("%j is refused by name", async (options, message) => {
  const run = await hadoop.ccf([...RUN, ...options], { cwd: withEdges() });
  expect(run).toMatchObject({ status: 2, stdout: "", stderr: expect.stringMatching(message) });
});

test("--dry-run prints commands that a shell can run", async () => {
  const cwd = withEdges();
  const options = ["--dry-run", "--work-dir", "my work"];
  const { stdout } = await hadoop.execute(process.execPath, [installOddly(cwd), ...RUN, ...options], { cwd });
  expect(existsSync(join(cwd, "my work"))).toBe(false);
  const pasted = await hadoop.execute("sh", ["-e"], { input: stdout, cwd, env: { TMPDIR: cwd } });
  expect(pasted.status, pasted.stderr).toBe(0);
  expect(rowsIn(/-output 'file:\/\/(.*)'/.exec(stdout)[1])).toEqual(expectedRows(EDGES));
});

test("a failed task's own message reaches the user", async () => {
  const cwd = withEdges();
  const unsorted = beforeEachTask('case "$*" in *reducer*) sort -r | "$node" "$@"; exit ;; esac');
  const run = await hadoop.ccf([...RUN, "--algorithm", "ccf", ...unsorted, "--work-dir", cwd, "-o", "out"], { cwd });
  expect(run.status).toBe(1);
  expect(run.stderr).toMatch(/job iterate 1 \(job_local\w+\) failed: .*not in byte order/);
  expect(existsSync(join(cwd, "out"))).toBe(false);
});

test.each([
  [
    "loses its counters",
    "auto",
    'case "$*" in *reducer*) exec "$node" "$@" 2>/dev/null ;; esac',
    /ReduceRowsIn is missing/,
  ],
  ["leaves a block unread", "auto", 'sed 1d | "$node" "$@"; exit', /1 map input records, but the tasks' MapRowsIn is/],
  [
    "leaves lines unread",
    "ccf",
    'head -n 1 | "$node" "$@"; exit',
    /3 map input records, but the tasks' MapRowsIn is 1/,
  ],
])("a task that %s, and exits 0, fails the run", async (_, algorithm, lines, message) => {
  const cwd = withEdges();
  const options = ["--algorithm", algorithm, "--work-dir", cwd];
  const run = await hadoop.ccf([...RUN, ...beforeEachTask(lines), ...options], { cwd });
  expect(run).toMatchObject({ status: 1, stdout: "", stderr: expect.stringMatching(message) });
});

test("the next run ends the client that a killed driver left", async () => {
  const cwd = withEdges();
  const args = [...RUN, "--work-dir", "work"];
  const hanging = beforeEachTask(
    `echo $PPID >${cwd}/client; while kill -0 $PPID 2>/dev/null; do sleep 0.1; done; rm ${cwd}/client; exit 1`,
  );
  const started = async (driver) => {
    onTestFinished(() => void driver.kill());
    await vi.waitUntil(() => existsSync(join(cwd, "client")), 120_000);
    driver.kill("SIGKILL");
  };
  await hadoop.ccf([...args, ...hanging], { cwd, started });
  expect(existsSync(join(cwd, "client"))).toBe(true);
  expect(rowsOf((await hadoop.ccf(args, { cwd })).stdout)).toEqual(expectedRows(EDGES));
  await vi.waitUntil(() => !existsSync(join(cwd, "client")), 30_000);
});

test("doctor passes, and warns of local mode", async () => {
  const { status, stdout, stderr } = await hadoop.ccf(["doctor", "--runner", "hadoop"]);
  expect(status, stdout).toBe(0);
  expect(stdout).toMatch(
    /^ok +Java: .*\nok +Hadoop: \d\..*\nok +streaming jar: .*\nok +work folder: .*\nok +a real job: /m,
  );
  expect(stderr).toMatch(/warning: Hadoop is in local mode/);
});

test("doctor says what to do about a missing Node", async () => {
  const { status, stdout } = await hadoop.ccf([
    "doctor",
    "--runner",
    "hadoop",
    "--node",
    "/absent/node",
    "--work-dir",
    scratch(),
  ]);
  expect(status).toBe(1);
  expect(stdout).toMatch(/FAILED +a real job: .*Cannot run program "\/absent\/node".*--ship-node/);
});
