// Other people's configurations, in Hadoop's local mode. viewfs mounts over local folders stand for a cluster's storage.
import { spawnSync } from "node:child_process";
import { mkdirSync, readdirSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { bundle, readJson, rowsIn, rowsOf, scratch, tsv } from "../support/ccf";
import { useHadoop } from "../support/hadoop";
import { expectedRows } from "../support/oracle";

const hadoop = useHadoop("local");
const LONG = "x".repeat(200);
const EDGES = [...Array.from({ length: 40 }, (_, at) => [`n,${at % 8}`, `m,${at}`]), ["m,3", LONG], [LONG, "m,4"]];
const ROWS = expectedRows(EDGES);

/** `viewfs://test/a` holds the edges, and `viewfs://test/b` is another mount. */
function mount(files = {}) {
  const [a, b] = [scratch({ "edges/1.tsv": tsv(EDGES) }), scratch()];
  const env = hadoop.withMounts({ a, b }, files);
  const ccf = (...args) => hadoop.ccf([...args, "--sep", "\t", "--no-header"], { env, cwd: b });
  return { a, b, env, ccf, run: (...args) => ccf("run", "viewfs://test/a/edges", ...args) };
}

function expectRows({ status, stdout, stderr }, folder = undefined) {
  expect(status, stderr).toBe(0);
  expect(folder ? rowsIn(folder) : rowsOf(stdout)).toEqual(ROWS);
}

describe("a site's settings", () => {
  const AGAINST_US = {
    "mapred.linerecordreader.maxlength": "100",
    "mapreduce.output.textoutputformat.separator": ",",
    "mapreduce.map.output.key.field.separator": ",",
    "num.key.fields.for.partition": "2",
    "mapreduce.job.output.key.comparator.class": "org.apache.hadoop.io.NullWritable$Comparator",
    "mapreduce.job.output.group.comparator.class": "org.apache.hadoop.io.NullWritable$Comparator",
    "mapreduce.output.fileoutputformat.compress": "true",
    "mapred.mapper.new-api": "true",
    "stream.map.output": "typedbytes",
    "stream.reduce.input": "rawbytes",
    "stream.map.output.field.separator": ",",
    "stream.reduce.input.field.separator": ",",
    "stream.reduce.output.field.separator": ",",
    "stream.num.reduce.output.key.fields": "3",
    "stream.stderr.reporter.prefix": "other:",
  };

  test.each([
    ["auto", []],
    ["ccf", ["--reducers", "3"]],
  ])("that drop, cut or re-key records change nothing for %s", async (algorithm, options) => {
    expectRows(await mount({ "mapred-site.xml": AGAINST_US }).run("--algorithm", algorithm, ...options));
  });

  test.each([
    ["textinputformat.record.delimiter", ","],
    ["mapred.combiner.class", "org.apache.hadoop.mapred.lib.IdentityReducer"],
    ["mapreduce.input.linerecordreader.line.maxlength", { final: "100" }],
  ])("that a job cannot undo fail the run by name: %s", async (name, value) => {
    const run = await mount({ "mapred-site.xml": { [name]: value } }).run();
    expect(run).toMatchObject({
      status: 1,
      stdout: "",
      stderr: expect.stringContaining(`configuration sets ${name} to`),
    });
  });

  test("that print to standard output or silence the log do no harm", async () => {
    const lines = [
      "echo Welcome; printf 'no line end'",
      "export HADOOP_ROOT_LOGGER=WARN,console",
      `export HADOOP_OPTS="-Xlog:all=warning -Xloggc:${scratch()}/gc.log -Xlog:gc*:stdout -Xmn8m"`,
    ];
    const log = "log4j.rootLogger=ERROR,out\nlog4j.appender.out=org.apache.log4j.varia.NullAppender\n";
    const { ccf, run } = mount({ "hadoop-env.sh": lines.join("\n"), "log4j.properties": log });
    expectRows(await run());
    expectRows(await ccf("run", "viewfs://test/a/edges", "--runner", "local"));
  });
});

describe("an output", () => {
  test("is made beside its place, even with a colon there, and its parents are not private", async () => {
    const { a, b, run } = mount();
    writeFileSync(join(b, "log 12:30"), "");
    expectRows(await run("-o", "viewfs://test/b/labels"), join(b, "labels"));
    expect(readJson(b, "labels/_summary.json").jobs).toHaveLength(1);
    expectRows(await run("-o", "viewfs://test/a/edges/new/labels"), join(a, "edges/new/labels"));
    expect(statSync(join(a, "edges/new")).mode & 0o777).toBe(0o755);
    expect(readdirSync(b)).toEqual(["labels", "log 12:30"]);
  });

  test("may lie under another mount than --work-dir", async () => {
    const { a, b, run } = mount();
    expectRows(await run("-o", "viewfs://test/b/labels", "--work-dir", "viewfs://test/a/work"), join(b, "labels"));
    expect([readdirSync(b), readdirSync(join(a, "work"))]).toEqual([["labels"], []]);
  });

  test.each([[[]], [["--work-dir", "viewfs://test/a/work"]]])(
    "that cannot be made fails before any job, with %j",
    async (options) => {
      const { status, stderr } = await mount().run("-o", "viewfs://test/labels", "--node", "/absent", ...options);
      expect({ status, stderr }).toEqual({ status: 1, stderr: expect.stringMatching(/-mkdir.*readonly/s) });
    },
  );

  test("is not replaced if a pattern or --nodes reads it", async () => {
    const { a, ccf, run } = mount();
    mkdirSync(join(a, "labels"));
    for (const name of ["part-00000", "_summary.json", "_SUCCESS"]) writeFileSync(join(a, "labels", name), "a\tb\n");
    const replace = ["-o", "viewfs://test/a/labels", "--overwrite"];
    const refused = { status: 2, stderr: expect.stringContaining("overlaps -o") };
    expect(await ccf("run", "viewfs://test/a/*", ...replace)).toMatchObject(refused);
    expect(await run("--nodes", "viewfs://test/a/labels/part-00000", ...replace)).toMatchObject(refused);
    expectRows(await ccf("run", "viewfs://test/a/e*", ...replace), join(a, "labels"));
    expect(readdirSync(a)).toEqual(["edges", "labels"]);
  });
});

test("a colon among the input files is named", async () => {
  const { a, run } = mount();
  writeFileSync(join(a, "edges/12:30.tsv"), "1\t2\n");
  const { status, stderr } = await run();
  expect(status).not.toBe(0);
  expect(stderr).toMatch(/12:30\.tsv.*(Rename it|Use another name)/);
});

test.runIf(spawnSync("unshare", ["--map-user=54321", "true"]).status === 0)(
  "a user ID with no name is explained",
  async () => {
    const { env } = mount();
    const args = ["--map-user=54321", process.execPath, bundle("ccf"), "run", "viewfs://test/a/edges"];
    const { status, stderr } = await hadoop.execute("unshare", args, { env });
    expect({ status, stderr }).toEqual({ status: 1, stderr: expect.stringContaining("this user ID has no name") });
  },
);
