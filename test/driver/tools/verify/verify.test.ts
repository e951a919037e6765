import { spawn } from "node:child_process";
import { once } from "node:events";
import { pipeline } from "node:stream/promises";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, onTestFinished, test } from "vitest";
import { bundle, ccf, scratch, tsv, utf8 } from "../../../support/ccf";
import { CORRUPTIONS, faultsIn } from "../../../support/corruptions";
import { expectedRows } from "../../../support/oracle";
import { summaryOf } from "../../../support/summaries";

const EDGES = "2\t10\n10\t3\n7\t8\n9\t9\n";
const LABELS = "2\t2\n10\t2\n3\t2\n7\t7\n8\t7\n9\t9\n";
const RAW = [
  "--sep",
  "\\t",
  "--no-header",
  "--comment",
  "",
  "--format",
  "cliques",
  "--null",
  "",
  "--accept",
  "markers",
  "--encoding",
  "bytes",
];

function verify(files, args = [], options = {}) {
  const cwd = scratch({ edges: EDGES, ...files });
  return ccf(["verify", "edges", "--labels", "labels", ...args], { cwd, ...options });
}

const labelsOf = (edges, order) => expectedRows(edges, order).map((row) => row.split("\t"));

const id = fc.oneof(
  fc.integer({ min: -12, max: 120 }).map(String),
  fc.constantFrom("007", "-0", "-", "9007199254740993", "9007199254740992", "#go", "NULL", '"q"', "\xff", utf8("é")),
  fc.constantFrom(...["9".repeat(38), "1".repeat(39), "1".repeat(21), "2".repeat(21)].flatMap((n) => [n, `-${n}`])),
  fc.stringMatching(/^[aAb1]{1,3}$/),
);
// The first edge keeps the file from starting with bytes that mark a binary format.
const graphs = fc.array(fc.tuple(id, id), { minLength: 30, maxLength: 90, size: "max" }).map((e) => [["x", "y"], ...e]);

describe("on random graphs", () => {
  test.each(["natural", "text"])("accepts the right labels in %s order, with and without roots", async (order) => {
    for (const edges of fc.sample(graphs, { numRuns: 5, seed: 1 })) {
      const rows = labelsOf(edges, order);
      const args = [...RAW, "--order", order];
      const whole = await verify({ edges: tsv(edges), labels: tsv(rows) }, args);
      expect(whole.stdout).toContain(`ok: the labels are right (${rows.length} nodes`);
      const labels = tsv(rows.filter(([node, label]) => node !== label));
      expect((await verify({ edges: tsv(edges), labels }, [...args, "--omit-roots"])).status).toBe(0);
    }
  });

  test.each(Object.keys(CORRUPTIONS))("finds one fault, by its name: %s", async (kind) => {
    for (const [seed, edges] of fc.sample(graphs, { numRuns: 3, seed: 2 }).entries()) {
      const labels = tsv(CORRUPTIONS[kind](labelsOf(edges), seed));
      const { status, stdout } = await verify({ edges: tsv(edges), labels }, RAW);
      expect([status, faultsIn(stdout)]).toEqual([6, [kind]]);
    }
  });
});

test("gives examples of each fault", async () => {
  const { stdout, stderr } = await verify({
    edges: `${EDGES}20\t21\n30\t31\n`,
    labels: "2\t2\n10\t2\n3\t3\n8\t7\n7\t7\n7\t8\n9\t7\n20\t21\n21\t21\n30\t30\n99\t99\n",
  });
  expect(stdout.split("\n")).toEqual([
    "missing row: 1 node without a row",
    '  "31"',
    "repeated row: 1 row for a node that has one already",
    '  "7" is labelled "7", and again "8"',
    "unknown node: 1 row for an ID that is not in the input",
    '  "99"',
    "split: 1 edge between different labels",
    '  "10" (label "2") is linked to "3" (label "3")',
    "merge: 1 component with the label of another, though no edges connect them",
    '  "9" and "7" are both labelled "7"',
    "wrong label: 1 component not labelled with the smallest ID",
    '  "21" should be "20" (2 nodes)',
    "",
  ]);
  expect(stderr).toContain("6 faults");
});

test.each([
  ["a self row", "10\t2\n3\t2\n8\t7\n7\t7\n", ["root row"]],
  ["a lost row", "10\t2\n8\t7\n", ["missing row"]],
  ["a component with no rows", "10\t2\n3\t2\n", ["missing row"]],
  ["a label that leaves out the smallest ID", "10\t3\n8\t7\n", ["missing row", "wrong label"]],
  ["a label that is no root", "10\t3\n3\t2\n8\t7\n", ["split"]],
  ["a lone node that is merged", "10\t2\n3\t2\n8\t7\n9\t7\n", ["merge"]],
  ["a root that is no node", "10\t2\n3\t2\n8\t1\n7\t1\n", ["wrong label"]],
])("--omit-roots finds %s", async (_, labels, kinds) => {
  const { status, stdout } = await verify({ labels }, ["--omit-roots"]);
  expect([status, faultsIn(stdout)]).toEqual([6, kinds]);
});

test.each([
  ["10\t2\n3\t2\n8\t7\n", "--omit-roots"],
  [LABELS.replaceAll("\t2\n", "\t10\n"), "--order text"],
])("names the option that would explain the faults", async (labels, option) => {
  const { status, stderr } = await verify({ labels });
  expect([status, stderr]).toEqual([6, expect.stringContaining(option)]);
  expect((await verify({ labels }, option.split(" "))).status).toBe(0);
});

describe("other tools' labels", () => {
  const rows = [2, 10, 3, 7, 8, 9].map((node, i) => [node, [8, 8, 8, 2, 2, 0][i]]);
  const table = (head, format, own = rows) => head + own.map(([node, label], i) => format(node, label, i)).join("");
  const spark = (own) => table("id,component\n", (node, label) => `${node},${label + 8589934592}\n`, own);

  test.each([
    ["blanks and no header", { labels: table("", (node, label) => `${node} ${label}\n`) }],
    [
      "a Spark folder",
      {
        "labels/_SUCCESS": "",
        "labels/part-0.csv": spark(rows.slice(0, 2)),
        "labels/part-1.csv": spark(rows.slice(2)),
      },
    ],
    ["gzip", { labels: gzipSync(spark(rows)) }],
    [
      "Splink's columns",
      { labels: table("cluster_id,unique_id,name\n", (node, label) => `${label},${node},"a, b"\n`) },
    ],
    ["a pandas index", { labels: table(",node,label\n", (node, label, i) => `${i},${node},${label}\n`) }],
    ["a pandas series", { labels: table(",component\n", (node, label) => `${node},${label}\n`) }],
    ["R's quotes", { labels: table('"name"\t"membership"\n', (node, label) => `"${node}"\t"c${label}"\n`) }],
    ["TABs under unusual names", { labels: table("who\twhere\n", (node, label) => `${node}\t${label}\n`) }],
    ["a spreadsheet's file", { labels: table("\ufeffNode;Cluster\r\n", (node, label) => `${node};g ${label}\r\n`) }],
    [
      "columns by name",
      { labels: table("a,b,c\n", (node, label) => `g${label},x,${node}\n`) },
      ["--label-columns", "c,a"],
    ],
    ["columns by number", { labels: table("", (node, label) => `${label}\t${node}\n`) }, ["--label-columns", "2,1"]],
  ])("--partition-only reads %s", async (_, files, args = []) => {
    const { status, stdout, stderr } = await verify(files, ["--partition-only", ...args]);
    expect(status, stdout + stderr).toBe(0);
  });

  test.each([
    ["split", rows.with(0, [2, 5])],
    ["merge", rows.with(5, [9, 2])],
    ["missing row", rows.slice(1)],
  ])("--partition-only still finds a fault: %s", async (kind, own) => {
    const { status, stdout } = await verify({ labels: spark(own) }, ["--partition-only"]);
    expect([status, faultsIn(stdout)]).toEqual([6, [kind]]);
  });

  test.each([
    ["columns that could be any", "a,b,c\n2,2,2\n", 2, /--label-columns NODE,LABEL/],
    ["an empty label", "id,component\n2,1\n10,\n", 3, /labels:3: .*Each row must hold a node and its label/],
    ["a row of three", `${LABELS}1\t2\t3\n`, 3, /labels:7: .*groups need their output folder/],
  ])("refuses %s", async (_, labels, code, message) => {
    const { status, stderr } = await verify({ labels }, ["--partition-only"]);
    expect([status, stderr]).toEqual([code, expect.stringMatching(message)]);
    expect(stderr).not.toMatch(/--max-bad-lines|--null|--format/);
  });
});

test("takes our own folder's rows as they stand, whatever they look like", async () => {
  const files = {
    "labels/_summary.json": JSON.stringify(summaryOf()),
    "labels/part-0": "id\tcomponent\ncomponent\tcomponent\n",
  };
  expect((await verify({ ...files, edges: "id\tcomponent\n" }, ["--no-header"])).status).toBe(0);
});

test.each([
  ["2\t10\t3\n7\t8\n9\n", []],
  ["2\t10\n3\n7\t8\n9\n", ["split"]],
  ["2\t10\t3\t10\n8\t7\n9\n", ["repeated row", "wrong label"]],
])("checks a folder of groups", async (groups, kinds) => {
  const summary = JSON.stringify(summaryOf({ outputFormat: "groups" }));
  const { status, stdout } = await verify({ "labels/_summary.json": summary, "labels/part-0": groups });
  expect([status, faultsIn(stdout)]).toEqual([kinds.length === 0 ? 0 : 6, kinds]);
});

test("reads either side from a pipe", async () => {
  const cwd = scratch({ edges: EDGES, labels: LABELS });
  expect((await ccf(["verify", "edges", "--labels", "-"], { cwd, input: LABELS })).status).toBe(0);
  expect((await ccf(["verify", "-", "--labels", "labels"], { cwd, input: EDGES })).status).toBe(0);
  expect((await ccf(["verify", "-", "--labels", "-"], { cwd })).status).toBe(2);
});

test("follows the input options", async () => {
  const files = {
    edges: "a,b,p\nx,y,0.9\ny,z,0.2\nx,junk,1\n",
    nodes: "w\n",
    junk: "junk\n",
    labels: "x\tx\ny\tx\nz\tz\nw\tw\n",
  };
  const args = ["--score", "p", "--nodes", "nodes", "--exclude", "junk", "--min-score"];
  expect((await verify(files, [...args, "0.5"])).status).toBe(0);
  expect(faultsIn((await verify(files, [...args, "0.1"])).stdout)).toEqual(["split"]);
});

test("empty labels are right only for an empty graph", async () => {
  expect((await verify({ edges: "", labels: "" })).status).toBe(0);
  expect((await verify({ labels: "" })).status).toBe(6);
});

test("wrong labels fail even if nobody reads the examples", async () => {
  expect((await verify({ labels: "" }, [], { started: (child) => child.stdout.destroy() })).status).toBe(6);
});

test("says so when the IDs do not fit its memory", async () => {
  const edges = Array.from({ length: 100_000 }, (_, i) => `left-${i}\tright-${i}\n`).join("");
  const { status, stderr } = await verify({ edges, labels: "" }, ["--memory", "84M"]);
  expect([status, stderr]).toEqual([1, expect.stringMatching(/does not fit in 84 MiB.*--memory/)]);
});

test("checks a graph that is large enough for its table to grow many times", async () => {
  const name = (i) => [i, `id-${i}`, `${10n ** 15n + BigInt(i)}`][i % 3];
  const edges = Array.from({ length: 200_000 }, (_, i) => [name(3 * i), name(3 * i + 1 + (i % 2))]);
  const rows = edges.flatMap(([a, b]) => [
    [b, a],
    [a, a],
  ]);
  expect((await verify({ edges: tsv(edges), labels: tsv(rows) })).stdout).toContain("right (400,000 nodes");
  const { status, stdout } = await verify({ edges: tsv([...edges, [0, 3]]), labels: tsv(rows.slice(0, -1)) });
  expect([status, faultsIn(stdout)]).toEqual([6, ["missing row", "split"]]);
});

test("tells apart IDs that differ only in their last bytes, at any length", async () => {
  const lengths = [1, 2, 3, 4, 5, 6, 7, 8, 9, 4093, 4094, 4095, 4096];
  const edges = lengths.flatMap((length) => [..."abcdefghijklmnopqrstuvwxyz"].map((end) => end.padStart(length, "z")));
  const lone = tsv(edges.map((id) => [id, id]));
  expect((await verify({ edges: lone, labels: lone }, ["--no-header"])).stdout).toContain(
    `right (${edges.length} nodes`,
  );
});

test("SIGTERM ends it in the midst of an endless input", async () => {
  const cwd = scratch({ labels: LABELS });
  const child = spawn(process.execPath, [bundle("ccf"), "verify", "-", "--labels", "labels", "--memory", "5770M"], {
    cwd,
  });
  onTestFinished(() => void child.kill("SIGKILL"));
  function* endless() {
    for (let start = 0; ; start += 10_000) {
      if (start === 300_000) child.kill("SIGTERM");
      yield tsv(Array.from({ length: 10_000 }, (_, i) => [`left-${start + i}`, `right-${start + i}`]));
    }
  }
  pipeline(endless(), child.stdin).catch(() => {});
  expect(await once(child, "exit")).toEqual([null, "SIGTERM"]);
});
