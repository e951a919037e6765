// What needs no Hadoop. The runner itself is tested on the real one, in test/hadoop and test/yarn.
import { spawnSync } from "node:child_process";
import { chmodSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { parseDefines } from "../../../driver/runners/hadoop/defines";
import { findTool } from "../../../driver/storage/hadoop/tools";
import { bundle, ccf, execute, scratch } from "../../support/ccf";

const NO_HADOOP = { PATH: "/absent", HADOOP_HOME: "", HADOOP_MAPRED_HOME: "", HADOOP_STREAMING_JAR: "" };

async function describeRun(options, env = {}) {
  const cwd = scratch({ "edges.tsv": "1\t2\n".repeat(250) });
  const args = ["run", "edges.tsv", "--runner", "hadoop", "--dry-run", "--work-dir", "work", ...options];
  const { status, stdout, stderr } = await ccf(args, { cwd, env: { ...NO_HADOOP, ...env } });
  expect(status, stderr).toBe(0);
  return stdout;
}

const settingIn = (text, name) => new RegExp(`-D '?${name}=([^\\s']+)`).exec(text)?.[1];

test("CCF-Iterate has all three settings of secondary sort, with the generic options first", async () => {
  const [, iterate] = (await describeRun(["--algorithm", "ccf", "--reducers", "5"])).split("hadoop jar");
  expect(settingIn(iterate, "stream.num.map.output.key.fields")).toBe("2");
  expect(settingIn(iterate, "mapreduce.partition.keypartitioner.options")).toBe("-k1,1");
  expect(iterate).toContain("-partitioner org.apache.hadoop.mapred.lib.KeyFieldBasedPartitioner");
  expect(iterate).toContain("-numReduceTasks 5");
  expect(iterate.lastIndexOf("-D ")).toBeLessThan(iterate.indexOf("-input "));
});

test("a container holds Node beside the JVM, whichever size the user gives", async () => {
  for (const options of [[], ["--memory", "3G"], ["-D", "mapreduce.map.memory.mb=1024"]]) {
    const text = await describeRun(options);
    const heap = Number(/-Xmx(\d+)m/.exec(settingIn(text, "mapreduce.map.java.opts"))[1]);
    const tables = Number(/CCF_TABLE_BYTES=(\d+)/.exec(text)[1]) / 2 ** 20;
    expect(Number(settingIn(text, "mapreduce.map.memory.mb")) - heap - tables).toBeGreaterThan(300);
  }
});

test("the user's settings win, and their tags are kept", async () => {
  const defines = [
    "mapreduce.input.fileinputformat.split.maxsize=100",
    "mapreduce.job.tags=nightly",
    "mapreduce.job.name=mine",
  ];
  const text = await describeRun(defines.flatMap((define) => ["-D", define]));
  expect(Number(settingIn(text, "mapreduce.job.maps"))).toBeGreaterThanOrEqual(10);
  expect(settingIn(text, "mapreduce.job.tags")).toMatch(/^ccf-.*,nightly$/);
  expect(settingIn(text, "mapreduce.job.name")).toBe("mine");
});

test.each([
  "mapreduce.input.linerecordreader.line.maxlength=100",
  "mapred.linerecordreader.maxlength=100",
  "mapreduce.output.textoutputformat.separator=,",
  "mapred.textoutputformat.separator=,",
  "mapreduce.map.output.key.field.separator=,",
  "map.output.key.field.separator=,",
  "num.key.fields.for.partition=2",
  "mapred.text.key.partitioner.options=-k2,2",
  "mapred.output.value.groupfn.class=x",
  "mapred.combiner.class=x",
  "mapred.input.pathFilter.class=x",
  "mapreduce.input.fileinputformat.inputdir=/more",
  "mapred.max.map.failures.percent=5",
  "textinputformat.record.delimiter=;",
  "stream.map.output=typedbytes",
  "CCF.OMIT.ROOTS=1",
])("-D %s is refused", (define) => {
  expect(() => parseDefines([define])).toThrow("the jobs depend on this setting");
});

test.each(["#!/usr/bin/env node\n", '#!/bin/sh\nexec node "$basedir/yarn.js" "$@"\n'])(
  "JavaScript's Yarn is not taken for Hadoop's: %j",
  (script) => {
    const root = scratch({ "js/yarn": script, "js/hadoop": "", "other/yarn": "", "home/hadoop": "", "home/yarn": "" });
    for (const name of ["js/yarn", "js/hadoop", "other/yarn", "home/hadoop", "home/yarn"])
      chmodSync(join(root, name), 0o755);
    onTestFinished(() => void vi.unstubAllEnvs());
    vi.stubEnv("PATH", `${root}/js:${root}/other`);
    expect(findTool("yarn")).toBe(`${root}/other/yarn`);
    vi.stubEnv("PATH", `${root}/other:${root}/home`);
    expect(findTool("yarn")).toBe(`${root}/home/yarn`);
  },
);

test.runIf(spawnSync("unshare", ["--map-user=54321", "true"]).status === 0)("a user ID needs no name", async () => {
  const cwd = scratch({ "edges.tsv": "1\t2\n" });
  const run = (...options) =>
    execute("unshare", ["--map-user=54321", process.execPath, bundle("ccf"), "run", "edges.tsv", ...options], { cwd });
  expect(await run("--algorithm", "star")).toMatchObject({ status: 0, stdout: expect.stringContaining("2\t1\n") });
  const { stdout } = await run("--runner", "hadoop", "--dry-run", "-D", "fs.defaultFS=hdfs://localhost");
  expect(stdout).toContain("hdfs://localhost/tmp/ccf-54321/");
});

test.each([
  ["Apache", "hadoop", "hadoop/share/hadoop/tools/lib/hadoop-streaming-3.4.1.jar"],
  ["EMR", "usr/lib/hadoop", "usr/lib/hadoop-mapreduce/hadoop-streaming.jar"],
  ["Dataproc", "usr/lib/hadoop", "usr/lib/hadoop/hadoop-streaming.jar"],
  ["Cloudera", "CDH", "CDH/lib/hadoop-mapreduce/hadoop-streaming.jar"],
])("finds the streaming jar on %s's layout", async (_, home, jar) => {
  const root = scratch({ [`${home}/bin/hadoop`]: "", [jar]: "", [jar.replace(".jar", "-sources.jar")]: "" });
  chmodSync(join(root, home, "bin/hadoop"), 0o755);
  expect(await describeRun([], { PATH: join(root, home, "bin") })).toContain(` jar ${join(root, jar)} `);
});

test("doctor passes locally", async () => {
  const { status, stdout } = await ccf(["doctor"]);
  expect(status, stdout).toBe(0);
  expect(stdout).toMatch(/^(ok .*\n){4}$/);
});

test("doctor names each thing that is missing", async () => {
  const { status, stdout } = await ccf(["doctor", "--runner", "hadoop"], {
    env: { ...NO_HADOOP, HADOOP_STREAMING_JAR: "/absent.jar" },
  });
  expect(status).toBe(1);
  expect(stdout).toMatch(
    /FAILED +Hadoop: .*HADOOP_HOME.*\nFAILED +streaming jar: .*\nskipped work folder.*\nskipped a real job/,
  );
});

test("doctor and a run name a missing Kerberos ticket, once", async () => {
  const refusal =
    "ls: Failed on local exception: java.io.IOException: Client cannot authenticate via:[TOKEN, KERBEROS]";
  const script = `#!/bin/sh\n[ "$1" = fs ] || exit 0\necho '${refusal}' >&2\necho '${refusal}' >&2\nexit 1\n`;
  const home = scratch({ "bin/hadoop": script, "hadoop-streaming.jar": "" });
  chmodSync(join(home, "bin/hadoop"), 0o755);
  const env = { ...NO_HADOOP, HADOOP_HOME: home };
  const advice = /failed \(exit 1\):\n.*KERBEROS\]\nThere is no valid Kerberos ticket.*kinit/;
  expect((await ccf(["doctor", "--work-dir", "hdfs:///tmp"], { env })).stdout).toMatch(advice);
  expect(await ccf(["run", "hdfs:///edges"], { env })).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(advice),
  });
});
