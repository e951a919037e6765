// The strict cluster: three NodeManagers that check virtual memory, speculative execution, encryption, ACLs and S3.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { ccf, readJson, rowsOf, scratch, tsv } from "../support/ccf";
import { decodeParts } from "../support/forms";
import { beforeEachTask, IN_LOCAL_MODE, splitsOf, useHadoop } from "../support/hadoop";
import { expectedRows } from "../support/oracle";
import { bytesOf, labelsOf } from "../support/parquet";
import { changesBetween, randomEdges, seededRandom } from "../support/refresh";

const hadoop = useHadoop("strict");
const roll = seededRandom(13);
const [EDGES, MORE] = [randomEdges(roll, 600, 2000), randomEdges(roll, 200, 2000)];
const IN_CONTAINERS = ["-D", "mapreduce.job.ubertask.enable=false"];
const ONCE = ["-D", "mapreduce.map.maxattempts=1", "-D", "mapreduce.reduce.maxattempts=1"];

async function succeed(args, options = {}) {
  const run = await hadoop.ccf(args, options);
  expect(run.status, run.stderr).toBe(0);
  return run;
}

describe("the virtual-memory check", () => {
  test.each([
    ["in the job's master", []],
    ["in containers of their own", IN_CONTAINERS],
  ])("passes default tasks %s", async (_, options) => {
    // Enough rows for the tables to be in use when the NodeManager looks.
    const { stdout } = await ccf(["generate", "clusters", "--clusters", "20000", "--size", "4"]);
    const input = await hadoop.upload({ "edges.tsv": stdout });
    const lingering = beforeEachTask('{ cat; sleep 2; } | "$node" "$@"; exit');
    const run = await succeed(["run", input, ...options, ...ONCE, ...lingering]);
    expect(rowsOf(run.stdout)).toEqual(expectedRows(rowsOf(stdout).map((row) => row.split("\t"))));
  });

  test("passes mappers of Snappy and zstd Parquet, with --exclude", async () => {
    const names = ["pyarrow.parquet", "pyarrow-zstd.parquet"];
    const input = await hadoop.upload(Object.fromEntries(names.map((name) => [name, bytesOf(name)])));
    const rules = ["--columns", "text_l,text_r", "--exclude", join(scratch({ ids: "absent\n" }), "ids")];
    // Pages are read only when the input has ended, so it is Node itself that must linger.
    const wait = "process.on('exit', () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 4000));";
    const lingering = beforeEachTask(`set -- --require ${scratch({ "wait.cjs": wait })}/wait.cjs "$@"`);
    const run = await succeed(["run", input, ...rules, ...ONCE, ...lingering]);
    expect(rowsOf(run.stdout)).toEqual(labelsOf(["text_l", "text_r"]));
  });

  test("kills a task that reserves too much, and the message says so", async () => {
    const input = await hadoop.upload({ "edges.tsv": tsv(EDGES) });
    const greedy = beforeEachTask(`"$node" -e 'global.held = new ArrayBuffer(4e9); setTimeout(() => {}, 60000)'`);
    const run = await hadoop.ccf(["run", input, ...IN_CONTAINERS, "-D", "mapreduce.map.maxattempts=1", ...greedy]);
    expect(run).toMatchObject({ status: 1, stderr: expect.stringMatching(/'VIRTUAL' memory limit.*Raise/) });
  });
});

describe("in an encryption zone with a group and default ACLs", () => {
  async function makeZone() {
    const zone = hadoop.newPath();
    await hadoop.fs("-mkdir", zone);
    const admin = ["org.apache.hadoop.hdfs.tools.CryptoAdmin", "-createZone", "-keyName", "test-key", "-path", zone];
    expect(await hadoop.execute("hadoop", admin)).toMatchObject({ status: 0 });
    await hadoop.fs("-chgrp", "analysts", zone);
    await hadoop.fs("-setfacl", "-m", "default:user:ann:r-x", zone);
    await hadoop.fs("-put", scratch({ "1.tsv": tsv(EDGES) }), `${zone}/edges`);
    return zone;
  }

  async function expectInherited(folder) {
    const acls = (await hadoop.fs("-getfacl", "-R", folder)).trim().split("\n\n");
    expect(acls.length).toBeGreaterThan(3);
    for (const acl of acls) expect(acl).toMatch(/# group: analysts\n.*^user:ann:r-x(\t#effective:r--)?$/ms);
  }

  test("the jobs work there, and the output inherits all three", async () => {
    const zone = await makeZone();
    const marks = scratch();
    const noting = beforeEachTask(`echo "$mapreduce_output_fileoutputformat_outputdir" >>${marks}/outputs`);
    await succeed(["run", `${zone}/edges`, "-o", `${zone}/new/labels`, ...noting]);
    expect(await hadoop.rowsIn(`${zone}/new/labels`)).toEqual(expectedRows(EDGES));
    await expectInherited(`${zone}/new`);
    for (const output of rowsOf(readFileSync(join(marks, "outputs"), "utf8")))
      expect(output).toContain(`${zone}/new/_`);
    const raw = `${zone.replace(":9000", ":9000/.reserved/raw")}/new/labels`;
    expect(await hadoop.rowsIn(raw)).not.toEqual(expectedRows(EDGES));
  });

  /** Options with which each task notes its job's folder and encryption, and keeps a copy of what was shipped. */
  const watching = (marks) =>
    beforeEachTask(`echo "$mapreduce_job_encrypted_intermediate_data $mapreduce_output_fileoutputformat_outputdir" >>${marks}/jobs
      for name in ccf-excluded-ids ccf-hubs-* ccf-pass.bin; do [ ! -f $name ] || cat $name >>${marks}/shipped; done`);

  function expectEncrypted(marks, folder) {
    // A last job may copy the labels to a draft of the output.
    const jobs = rowsOf(readFileSync(join(marks, "jobs"), "utf8")).filter((job) => !/^true .*\/draft$/.test(job));
    expect(jobs.length).toBeGreaterThan(0);
    for (const job of jobs) expect(job).toContain(`true ${folder}`);
    expect(readFileSync(join(marks, "shipped"), "latin1")).not.toMatch(/^$|secret/);
  }

  test("the jobs for an output elsewhere work there too, and their shuffles and lists are encrypted", async () => {
    const [zone, marks, out] = [await makeZone(), scratch(), hadoop.newPath()];
    const edges = ["a", "b", "c"].map((id) => ["secret-hub", id]);
    await hadoop.fs(
      "-put",
      scratch({ e: tsv([...edges, ["a", "d"], ["d", "secret-x"]]), x: "secret-x\n" }),
      `${zone}/in`,
    );
    const rules = ["--no-header", "--exclude", `${zone}/in/x`, "--max-degree", "2"];
    await succeed(["run", `${zone}/in/e`, "-o", out, ...rules, ...watching(marks)]);
    expect(await hadoop.rowsIn(out)).toEqual(expectedRows([["a", "d"], ["b"], ["c"], ["secret-hub"]]));
    expectEncrypted(marks, `${zone}/_ccf-work-`);
  });

  test("a refresh ships its new IDs encrypted", async () => {
    const [zone, marks] = [await makeZone(), scratch()];
    const refresh = ["refresh", `${zone}/edges`, "--state", `${zone}/state`, ...IN_LOCAL_MODE];
    await succeed(refresh);
    await hadoop.fs("-put", scratch({ "2.tsv": "secret-1\tsecret-2\n" }), `${zone}/edges/more`);
    await succeed([...refresh, ...watching(marks)]);
    const rows = expectedRows([...EDGES, ["secret-1", "secret-2"]]);
    expect(await hadoop.rowsIn(`${zone}/state/generations/000002`)).toEqual(rows);
    expectEncrypted(marks, `${zone}/state/`);
  });

  test("a run that would leave work files outside is refused, for any user and through viewfs", async () => {
    const zone = await makeZone();
    const view = hadoop.withSite({ "core-site.xml": { "fs.viewfs.mounttable.test.link./in": `${zone}/edges` } });
    for (const [args, env, says] of [
      [["viewfs://test/in", "--work-dir", hadoop.newPath()], view, "would not be encrypted"],
      [[`${zone}/edges`, "--runner", "local", "--algorithm", "star"], {}, "in local work files"],
      [[`${zone}/edges`], { HADOOP_USER_NAME: "bob" }, "cannot make their work folder there"],
    ]) {
      const { status, stderr } = await hadoop.ccf(["run", ...args], { env });
      expect([status, stderr]).toEqual([3, expect.stringMatching(`zone ${zone}, .*${says}.*--accept unencrypted`)]);
    }
  });

  test("a generation whose jobs worked outside inherits all three", async () => {
    const zone = await makeZone();
    await succeed([
      "refresh",
      `${zone}/edges`,
      "--state",
      `${zone}/state`,
      "--work-dir",
      hadoop.newPath(),
      "--accept",
      "unencrypted",
      ...IN_LOCAL_MODE,
    ]);
    const generation = `${zone}/state/generations/000001`;
    expect(await hadoop.rowsIn(generation)).toEqual(expectedRows(EDGES));
    expect(await hadoop.rowsIn(`${generation}/_changes`)).toEqual(changesBetween([], expectedRows(EDGES)));
    await expectInherited(generation);
  });
});

test("an output on HDFS is as readable as its place, however it was written", async () => {
  const input = await hadoop.upload({ "edges.tsv": tsv(EDGES) });
  const parent = `${hadoop.newPath().replace("//localhost:9000", "")}/new`;
  await succeed(["run", input, "-o", `${parent}/a`, ...IN_LOCAL_MODE]);
  await succeed(["run", input, "-o", `${parent}/b`, "--runner", "local"]);
  const modes = (await hadoop.fs("-ls", "-R", `${parent}/..`)).match(/^\S+/gm);
  expect(new Set(modes)).toEqual(new Set(["drwxr-xr-x", "-rw-r--r--"]));
});

test("s3a:// is read in place and written, beside a name with a colon, and --overwrite replaces it", async () => {
  const jars = `${hadoop.state}/s3-jars/*`;
  const conf = readFileSync(`${hadoop.state}/conf/mapred-site.xml`, "utf8");
  const classPath = `${/application\.classpath<\/name><value>([^<]*)/.exec(conf)[1]},${jars}`;
  const env = {
    HADOOP_CLASSPATH: jars,
    ...hadoop.withSite({ "mapred-site.xml": { "mapreduce.application.classpath": classPath } }),
  };
  const fs = async (...args) => {
    const { status, stdout, stderr } = await hadoop.execute("hadoop", ["fs", ...args], { env });
    expect(status, stderr).toBe(0);
    return stdout;
  };
  const local = scratch({ "1.tsv": tsv(EDGES), "2.tsv": tsv(MORE) });
  await fs("-put", local, "s3a://bucket/edges");
  // Hadoop cannot make such a name, so it is sent to the server, inside the cluster's namespace.
  const holder = readFileSync(`${hadoop.state}/namespace`, "utf8").trim();
  const put = 'fetch("http://127.0.0.1:9500/bucket/log%2012:30", { method: "PUT", body: "x" })';
  const inside = ["--target", holder, "--user", "--net", "--preserve-credentials", process.execPath, "-e", put];
  expect(await hadoop.execute("nsenter", inside)).toMatchObject({ status: 0 });

  await succeed(["run", "s3a://bucket/edges/1.tsv", "-o", "s3a://bucket/labels", "--runner", "local"], { env });
  expect(rowsOf(await fs("-cat", "s3a://bucket/labels/part-*"))).toEqual(expectedRows(EDGES));
  await succeed(["run", "s3a://bucket/edges", "-o", "s3a://bucket/labels", "--overwrite"], { env });
  expect(rowsOf(await fs("-cat", "s3a://bucket/labels/part-*"))).toEqual(expectedRows([...EDGES, ...MORE]));
  const names = [
    "edges/1.tsv",
    "edges/2.tsv",
    "labels/_SUCCESS",
    "labels/_summary.json",
    "labels/part-00000",
    "log 12:30",
  ];
  const listed = rowsOf(await fs("-ls", "-R", "-C", "s3a://bucket/"));
  expect(listed).toEqual(["edges", "labels", ...names].sort().map((name) => `s3a://bucket/${name}`));

  await succeed(["run", "s3a://bucket/labels", "--write-as", "parquet", "-o", "s3a://bucket/parquet"], { env });
  await fs("-get", "s3a://bucket/parquet", `${local}/parquet`);
  expect((await decodeParts("parquet", `${local}/parquet`)).rows).toEqual(expectedRows([...EDGES, ...MORE]));
});

describe("mappers that write their own files", () => {
  const edges = [...EDGES, ["=1+1", "007"]];
  const files = { "e.jsonl": edges.map(([src, dst]) => `${JSON.stringify({ src, dst })}\n`).join("") };
  /** Long enough for the NodeManager to look at Node and both JVMs. */
  const linger = '{ cat; sleep 8; } | "$node" "$@"';

  test.for([
    ["excel", "in the job's master", `*write-mapper*) ${linger}; exit`, []],
    [
      "parquet",
      "where each first attempt fails after its write",
      `*write-mapper*_0) "$node" "$@"; exit 1 ;; *write-mapper*) ${linger}; exit`,
      [...IN_CONTAINERS, "-D", "mapreduce.map.maxattempts=2", ...splitsOf(3000)],
    ],
  ])("%s has each row once, %s", async ([form, , cases, options]) => {
    const [folder, out, local] = [await hadoop.upload(files), hadoop.newPath(), scratch()];
    const before = beforeEachTask(`case "$*:$mapreduce_task_attempt_id" in ${cases} ;; esac`);
    await succeed(["run", folder, "--write-as", form, "-o", out, ...options, ...before]);
    await hadoop.fs("-get", out, `${local}/out`);
    const { rows } = await decodeParts(form, `${local}/out`);
    expect(rows).toEqual(expectedRows(edges));

    await succeed(["verify", folder, "--labels", out]);
  });
});

// The last, since the node stays dead.
test("the rounds outlast failed attempts, a slow one and the death of a NodeManager", async () => {
  const marks = scratch();
  // Hadoop speculates only on a task that has input left, so a reducer's must outgrow its pipe.
  const edges = EDGES.map((edge) => edge.map((id) => `${id}-`.padEnd(1000, "x")));
  const input = await hadoop.upload({ "edges.tsv": tsv(edges) });
  const faults = `
    echo $NM_PORT >>${marks}/nodes
    case "$mapreduce_job_name/$mapreduce_task_attempt_id" in
      "ccf small-star 1/"*_r_000001_0) touch ${marks}/killed; kill -9 $(cat ${hadoop.state}/nodemanager-$NM_PORT.pid) $PPID $$ ;;
      "ccf resolve"*_r_000001_0) for second in $(seq 300); do sleep 1; done; touch ${marks}/waited ;;
      "ccf resolve"*_r_000001_*) touch ${marks}/speculated ;;
      *_000000_0) head -n 50 | "$node" "$@"; touch ${marks}/failed; exit 1 ;;
    esac`;
  const summary = join(scratch(), "summary.json");
  const options = [
    "--reducers",
    "3",
    "--local-limit",
    "300",
    "--summary",
    summary,
    ...splitsOf(500_000),
    ...IN_CONTAINERS,
  ];
  const { stdout } = await succeed(["run", input, ...options, ...beforeEachTask(faults)]);
  expect(rowsOf(stdout)).toEqual(expectedRows(edges));
  expect(readdirSync(marks), JSON.stringify(readJson(summary).jobs)).toEqual([
    "failed",
    "killed",
    "nodes",
    "speculated",
  ]);
  expect(new Set(rowsOf(readFileSync(join(marks, "nodes"), "utf8"))).size).toBe(3);
});
