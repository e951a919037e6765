// The package as its users get it: installed outside the checkout, from a tarball and from a git URL.
import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { execute, ROOT, readJson, rowsIn, rowsOf, scratch, tsv } from "../support/ccf";
import { expectedRows } from "../support/oracle";
import { fixture, labelsOf } from "../support/parquet";

const EDGES = [
  [10, 9],
  [9, 100],
  ["a", -1],
];
const HADOOP = join(ROOT, "scripts/hadoop.sh");

/** Compiled once as an ES module and once as CommonJS. */
const CONSUMER = `
import { connectedComponents, run, type Summary } from "ccf-streaming";

const labels: Map<number, number> = connectedComponents([[3, 2], [2, 1]]);
// @ts-expect-error: the types know the algorithms.
export const misspelt = () => run({ inputs: ["edges.tsv"], output: "out", algorithm: "cff" });
run({ inputs: ["edges.tsv"], output: "out" }).then(({ nodes }: Summary) => console.log(labels.get(3), nodes));
`;

const home = mkdtempSync(join(tmpdir(), "ccf-package-"));
afterAll(() => rmSync(home, { recursive: true, force: true }));

async function succeed(cwd, command, ...args) {
  const { status, stdout, stderr } = await execute(command, args, { cwd, env: { npm_config_loglevel: "error" } });
  expect(status, stdout + stderr).toBe(0);
  return stdout;
}

async function pack() {
  await succeed(ROOT, "npm", "pack", "--pack-destination", home);
  return join(home, `ccf-streaming-${readJson(ROOT, "package.json").version}.tgz`);
}

/** A repository of the files as they are now, committed or not. */
async function commit() {
  const repository = join(home, "repository");
  const filter = (path) => ![".git", "node_modules", "dist"].includes(basename(path));
  cpSync(ROOT, repository, { recursive: true, filter });
  const git = ["git", "-c", "user.name=test", "-c", "user.email=test@localhost", "-c", "commit.gpgsign=false"];
  for (const args of [["init"], ["add", "."], ["commit", "-m", "test"]]) await succeed(repository, ...git, ...args);
  return `git+file://${repository}`;
}

let hasJar = false;
beforeAll(async () => {
  const { status, stdout, stderr } = await execute("sh", [HADOOP, "fetch"]);
  hasJar = status === 0 && stdout !== "";
  const cause = status === 0 ? "There is no streaming jar: set HADOOP_STREAMING_JAR.\n" : stderr;
  if (!hasJar) process.stderr.write(`SKIPPED, NOT TESTED: the installed package on Hadoop. ${cause}`);
});

describe.each([
  ["npm pack", pack],
  ["a git URL", commit],
])("installed from %s", (name, publish) => {
  const project = join(home, name);
  const installed = join(project, "node_modules/ccf-streaming");
  const run = [join(project, "node_modules/.bin/ccf"), "run", "edges.tsv", "--no-header"];
  const withEdges = () => scratch({ "edges.tsv": tsv(EDGES) });

  beforeAll(async () => {
    mkdirSync(project);
    writeFileSync(join(project, "package.json"), "{}");
    await succeed(project, "npm", "install", "--prefer-offline", "--no-audit", "--no-fund", await publish());
  });

  test("it holds every task, hadoop-conf/ and the licence, and needs no other package", () => {
    const tasks = ["mappers", "reducers"].flatMap((folder) => readdirSync(join(ROOT, folder)));
    const bundles = tasks.map((file) => file.replace(/\.ts$/, ".cjs"));
    expect(readdirSync(join(installed, "dist"))).toEqual(expect.arrayContaining(bundles));
    const settingsIn = (root) => readdirSync(join(root, "hadoop-conf"), { recursive: true }).sort();
    expect(settingsIn(installed)).toEqual(settingsIn(ROOT));
    expect(readdirSync(installed)).toContain("LICENSE");
    const licences = readFileSync(join(installed, "dist/LICENSES.txt"), "utf8");
    for (const library of ["commander", "hyparquet", "zstddec"]) expect(licences).toContain(`==== ${library} `);
    expect(readdirSync(join(project, "node_modules")).filter((entry) => entry[0] !== ".")).toEqual(["ccf-streaming"]);
  });

  test.each(["auto", "ccf"])("ccf labels a graph locally with %s", async (algorithm) => {
    expect(rowsOf(await succeed(withEdges(), ...run, "--algorithm", algorithm))).toEqual(expectedRows(EDGES));
  });

  test.each(["pyarrow", "polars"])("ccf reads the Parquet of %s", async (writer) => {
    const rows = await succeed(home, run[0], "run", fixture(`${writer}.parquet`), "--columns", "i64_l,i64_r");
    expect(rowsOf(rows)).toEqual(labelsOf(["i64_l", "i64_r"]));
  });

  test("ccf labels a graph on Hadoop", async ({ skip }) => {
    skip(!hasJar, "no Hadoop");
    const cwd = withEdges();
    await succeed(cwd, "sh", HADOOP, "local", ...run, "--runner", "hadoop", "-o", "out");
    expect(rowsIn(join(cwd, "out"))).toEqual(expectedRows(EDGES));
    expect(readJson(cwd, "out/_summary.json").jobs[0].jobId).toMatch(/^job_local/);
  });

  test.each([
    ["an ES module", "mts", "mjs"],
    ["CommonJS", "cts", "cjs"],
  ])("the library imports with its types into %s", async (_, source, compiled) => {
    writeFileSync(join(project, `use.${source}`), CONSUMER);
    await succeed(project, join(ROOT, "node_modules/.bin/tsc"), "--strict", "--module", "node16", `use.${source}`);
    const cwd = withEdges();
    expect(await succeed(cwd, process.execPath, join(project, `use.${compiled}`))).toBe("1 5\n");
    expect(rowsIn(join(cwd, "out"))).toEqual(expectedRows(EDGES));
  });
});
