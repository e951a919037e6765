import {
  appendFileSync,
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  rmSync,
  statSync,
  symlinkSync,
  truncateSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { ccf, readJson, rowsOf, utf8 } from "../support/ccf";
import { applyChanges, filesBelow, randomEdges, seededRandom, site, stoppedAt } from "../support/refresh";

const SPELLINGS = [
  String,
  (n) => String(-n - 1),
  (n) => `922337203685477${5000 + n}`,
  (n) => `#${n}é`,
  (n) => `0${n}`,
  (n) => `a b"${n}`,
];
const mixed = (n) => utf8(SPELLINGS[n % SPELLINGS.length](n));
const PLAIN = ["--sep", "\t", "--no-header", "--comment", ""];

async function started(options = {}) {
  const place = site(options);
  place.put("a.tsv", [
    [3, 4],
    [5, 6],
    [7, 8],
  ]);
  await place.refresh();
  return place;
}

describe("random batches equal a full recompute, and _changes leads from each to the next", () => {
  test.each([
    { name: "integers in memory", batches: 30, spell: String, flags: [] },
    { name: "mixed IDs in text order", batches: 10, spell: mixed, flags: [...PLAIN, "--order", "text"] },
    {
      name: "mixed IDs through jobs",
      batches: 5,
      spell: mixed,
      flags: [...PLAIN, "--local-limit", "20", "--reducers", "2"],
    },
  ])("$name", async ({ batches, spell, flags }) => {
    const roll = seededRandom(batches);
    const place = site({ flags });
    const order = flags.includes("text") ? "text" : "natural";
    const sizes = new Map();
    let rows = [];
    for (let batch = 1; batch <= batches; batch++) {
      const isFull = batch % 5 === 0;
      const [oldest] = sizes.keys();
      if (isFull) {
        place.drop(oldest);
        sizes.delete(oldest);
      }
      const edges = randomEdges(roll, 30 + roll(30), 20 * batches + 5 * batch + 100, spell);
      const name = `${roll(1000)}-${batch}.tsv`;
      place.put(name, edges);
      sizes.set(name, edges.length);
      const summary = await place.refresh();
      const before = rows;
      rows = place.expectFresh(before, order);
      const changes = place.changes();
      expect(applyChanges(before, changes)).toEqual(rows);
      const [added, removed] = [/\t\t/, /\t$/].map((kind) => changes.filter((row) => kind.test(row)).length);
      const total = [...sizes.values()].reduce((a, b) => a + b);
      expect(summary).toMatchObject({ nodes: rows.length, edges: total });
      expect(summary.refresh).toMatchObject({
        generation: batch,
        mode: isFull || batch === 1 ? "full" : "incremental",
        edgesRead: isFull ? total : edges.length,
        changes: { added, removed, relabelled: changes.length - added - removed },
      });
      expect(["in-memory", "batch"].includes(summary.jobs[0].name)).toBe(!flags.includes("--reducers"));
      expect(place.generations()).toHaveLength(Math.min(3, batch));
      expect(place.litter()).toEqual([]);
    }
  });
});

test("_changes is right when labels and edges are read on several threads", async () => {
  const roll = seededRandom(5);
  const spell = (n) => `customer-${n}-`.padEnd(1000, "x");
  const place = site();
  let rows = [];
  for (const edges of [10_000, 4000]) {
    place.put(`${edges}.tsv`, randomEdges(roll, edges, 30_000, spell));
    await place.refresh();
    rows = place.expectFresh(rows);
  }
  const { parts } = readJson(place.current, "_manifest.json");
  expect(Object.keys(parts).length > 1).toBe(availableParallelism() > 1);
});

test.each([
  ["lie close together", 1],
  ["lie far apart", 5],
])("_changes is right for integers that %s, when higher ones and other IDs join them", async (_, stride) => {
  const roll = seededRandom(stride);
  const spell = (n) => String(stride * n + 9);
  const place = site({ flags: PLAIN });
  const old = randomEdges(roll, 12_000, 20_000, spell);
  // Repeats make the input large enough for a wide range of integers to stand at their own values.
  place.put("a.tsv", Array(10).fill(old).flat());
  let rows = [];
  for (const other of [(n) => String(stride * n), (n) => String(3 * n + 100_000), mixed]) {
    await place.refresh("--full");
    rows = place.expectFresh(rows);
    place.put(
      `b${rows.length}.tsv`,
      Array.from({ length: 2000 }, () => [spell(roll(20_000)), other(roll(20_000))]),
    );
  }
  expect((await place.refresh()).refresh.mode).toBe("incremental");
  place.expectFresh(rows);
});

test("_changes is right when its shuffle is spilled", async () => {
  const roll = seededRandom(5);
  const place = site();
  place.put("a.tsv", randomEdges(roll, 30_000, 60_000));
  await place.refresh();
  const rows = place.rows();
  place.put("b.tsv", randomEdges(roll, 3000, 62_000));
  expect((await place.attempt("--memory", "1M")).status).toBe(0);
  place.expectFresh(rows);
  expect(readJson(place.current, "_summary.json")).toMatchObject({
    jobs: [{ name: "in-memory" }, { name: "changes" }],
    refresh: { mode: "incremental" },
  });
});

test("disk use is flat when the graph is", async () => {
  const place = site({ flags: ["--keep", "2"] });
  place.put("a.tsv", randomEdges(seededRandom(1), 20_000, 20_000));
  const used = [];
  for (let run = 0; run < 6; run++) {
    await place.refresh("--full");
    used.push(filesBelow(place.state).reduce((sum, name) => sum + statSync(join(place.state, name)).size, 0));
  }
  expect(place.generations()).toEqual(["000005", "000006"]);
  expect(used[5] / used[2]).toBeLessThan(1.02);
});

test("a generation is an output folder, and status describes it", async () => {
  const place = await started();
  expect(readlinkSync(place.current)).toBe("generations/000001");
  expect(readdirSync(place.current).filter((name) => name.startsWith("_"))).toEqual([
    "_SUCCESS",
    "_changes",
    "_manifest.json",
    "_summary.json",
  ]);
  const path = join(place.state, "generations/000001");
  expect(await place.status()).toMatchObject({ generation: 1, path, nodes: 6, running: false, lastFailure: null });
  expect((await ccf(["status", "--state", place.state])).stdout).toMatch(
    /^generation: +1\npath: .*\npublished: .* ago\n/,
  );
  expect((await ccf(["status", "--state", place.input])).status).toBe(2);
});

test("unchanged input is a no-op, whichever way it would be solved", async () => {
  const place = await started();
  expect((await place.refresh("--algorithm", "ccf", "--order", "natural")).refresh).toMatchObject({
    generation: 1,
    mode: "unchanged",
  });
  expect((await place.attempt("--max-component-size", "1")).status).toBe(6);
  expect(place.generations()).toEqual(["000001"]);
});

test("each cause of a recompute is named", async () => {
  const place = await started();
  const expectFull = async (reason, ...flags) => {
    const summary = await place.refresh(...flags);
    expect(summary.refresh).toMatchObject({ mode: "full", reason: expect.stringMatching(reason) });
    expect(summary.notices.join()).toMatch(reason);
    expect(place.rows()).toEqual(
      rowsOf((await ccf(["run", place.input, ...flags.filter((f) => f !== "--full")])).stdout),
    );
  };
  await expectFull(/--full/, "--full");
  place.put("a.tsv", [
    [3, 4],
    [5, 6],
  ]);
  utimesSync(join(place.input, "a.tsv"), 1000, 1000);
  await expectFull(/a.tsv has changed/);
  place.put("a.tsv", [
    [3, 5],
    [4, 6],
  ]);
  utimesSync(join(place.input, "a.tsv"), 1000, 1000);
  await expectFull(/a.tsv was rewritten/);
  for (const flag of ["--exclude", "--nodes"]) {
    const file = join(place.root, `${flag}.txt`);
    writeFileSync(file, "3\n99\n");
    await expectFull(/\.txt is new/, flag, file);
    appendFileSync(file, "4\n98\n");
    await expectFull(/\.txt has changed/, flag, file);
    await expectFull(/\.txt is no longer/);
  }
  await expectFull(/--null has changed/, "--null", "3");
});

test.each([
  ["takes its columns from the part before it", { "1.csv": "weight,src,dst\n9,1,2\n" }, { "2.csv": "8,2,3\n" }],
  [
    "gives its columns to the part after it",
    { "1.csv": "src,dst,weight\n1,2,9\n", "3.csv": "4,5,6\n" },
    { "2.csv": "weight,src,dst\n7,1,8\n" },
  ],
  [
    "meets labels that look like a header, a comment or a null",
    { "1.tsv": "1\t2\n3\t4\n5\t6\n7\t8\n#go\tcy\n" },
    { "2.csv": 'left,right\n"# x",src\nsrc,dst\n' },
  ],
  ["is empty", { "1.tsv": "1\t2\n" }, { "2.tsv": "" }],
  ["follows an empty graph", { "1.tsv": "" }, { "2.tsv": "1\t2\n" }],
])("the labels are those of a full run when a new file %s", async (_, ...batches) => {
  const place = site();
  for (const files of [...batches, { "9.tsv": "src\tdst\n100\t101\n" }]) {
    for (const [name, text] of Object.entries(files)) writeFileSync(join(place.input, name), text);
    expect((await place.attempt()).status).toBe(0);
    expect(place.rows()).toEqual(rowsOf((await ccf(["run", place.input])).stdout));
  }
});

test("--nodes, --exclude and --max-bad-lines hold across increments", async () => {
  const place = site();
  const [nodes, exclude] = ["nodes", "exclude"].map((name) => join(place.root, name));
  writeFileSync(nodes, "50\n");
  writeFileSync(exclude, "0\n");
  const flags = ["--nodes", nodes, "--exclude", exclude, "--max-bad-lines", "2"];
  for (const batch of [1, 2]) {
    place.put(`${batch}.tsv`, [[batch, 0], [batch, 10 * batch], ["oops"], [7, 8]]);
    expect((await place.attempt(...flags)).status).toBe(0);
  }
  const full = await ccf(["run", place.input, ...flags, "--summary", join(place.root, "full.json")]);
  const { edges, skipped } = readJson(place.root, "full.json");
  expect(place.rows()).toEqual(rowsOf(full.stdout));
  expect(readJson(place.current, "_summary.json")).toMatchObject({ edges, skipped, refresh: { mode: "incremental" } });
  place.put("3.tsv", [[1, 2], ["oops"], [7, 8]]);
  expect(await place.attempt(...flags)).toMatchObject({ status: 3, stderr: expect.stringContaining("3.tsv:2") });
});

test("a failure keeps the last generation, and shows in status and metrics until the next success", async () => {
  const place = await started();
  const file = join(place.root, "metrics/ccf.prom");
  const flags = ["--max-component-size", "3", "--metrics", file];
  const metrics = () =>
    Object.fromEntries(
      readFileSync(file, "utf8")
        .match(/^ccf.*/gm)
        .map((line) => line.split(" ")),
    );
  await place.refresh(...flags);
  const { ccf_last_success_timestamp_seconds } = metrics();
  expect(Number(ccf_last_success_timestamp_seconds)).toBeCloseTo(Date.now() / 1000, -2);
  const rows = place.rows();

  place.put("glue.tsv", [
    [4, 5],
    [6, 7],
  ]);
  expect(await place.attempt(...flags)).toMatchObject({ status: 6, stderr: expect.stringContaining('"3"') });
  expect([place.rows(), place.litter()]).toEqual([rows, []]);
  expect(await place.status()).toMatchObject({
    generation: 1,
    lastFailure: { exitCode: 6, message: expect.stringContaining('"3"') },
  });
  expect(metrics()).toMatchObject({
    ccf_last_success_timestamp_seconds,
    ccf_last_run_failed: "1",
    ccf_last_run_exit_code: "6",
    ccf_nodes: "6",
    ccf_generation: "1",
  });

  place.drop("glue.tsv");
  await place.refresh(...flags);
  expect([(await place.status()).lastFailure, metrics().ccf_last_run_failed]).toEqual([null, "0"]);
});

test("nothing is published if a file changes during the run, and a file that arrives waits for the next", async () => {
  const place = await started();
  const rows = place.rows();
  place.put("b.tsv", [[1, 3]]);
  const first = await stoppedAt("drafts", place.args());
  place.put("b.tsv", [
    [1, 5],
    [2, 7],
  ]);
  expect(await first.end("SIGCONT")).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/during the run: .*b.tsv/),
  });
  expect([place.rows(), place.litter()]).toEqual([rows, []]);

  const expected = place.expected();
  const second = await stoppedAt("drafts", place.args());
  place.put("c.tsv", [[1, 2]]);
  expect((await second.end("SIGCONT")).status).toBe(0);
  expect(place.rows()).toEqual(expected);
  await place.refresh();
  place.expectFresh(expected);
});

test.each([
  ["lost", (part) => rmSync(part)],
  ["cut short at the end of a row", (part) => truncateSync(part, 4)],
])("a generation whose part is %s is never built on", async (_, damage) => {
  const place = await started();
  damage(join(place.current, Object.keys(readJson(place.current, "_manifest.json").parts)[0]));
  place.put("b.tsv", [[1, 3]]);
  expect(await place.attempt()).toMatchObject({ status: 1, stderr: expect.stringMatching(/damaged: part-.*--full/) });
  expect((await place.status()).damage).toMatch(/part-/);
  expect(await place.attempt("--full")).toMatchObject({ status: 0, stderr: expect.stringContaining("warning") });
  place.expectFresh([]);
  expect(readJson(place.current, "_summary.json").refresh).toMatchObject({ generation: 2, changesSince: null });
});

test.each([[[]], [["--local-limit", "2", "--reducers", "2"]]])(
  "odd characters in paths work, with %j",
  async (flags) => {
    const place = await started({ input: `in put,'"[x]*`, state: `-st ate,'"$(touch x)[a]{b,c}*?\\é`, flags });
    const rows = place.rows();
    place.put("[a].tsv *,?", [
      [1, 3],
      [4, 5],
    ]);
    expect((await place.refresh()).refresh.mode).toBe("incremental");
    place.expectFresh(rows);
  },
);

test("what ccf did not make is neither deleted nor replaced", async () => {
  const place = await started({ flags: ["--keep", "1"] });
  const own = ["refresh.log", "generations/notes.txt", "generations/1/part-0"];
  mkdirSync(join(place.state, "generations/1"));
  for (const name of own) writeFileSync(join(place.state, name), "mine");
  await place.refresh("--full");
  expect((await place.attempt("--metrics", join(place.state, own[0]))).status).toBe(2);
  for (const name of own) expect(readFileSync(join(place.state, name), "utf8")).toBe("mine");

  for (const name of ["generations", "current"]) {
    const other = site();
    cpSync(place.input, join(other.state, name, "000001"), { recursive: true });
    expect(await other.attempt()).toMatchObject({ status: 2, stderr: expect.stringContaining(name) });
    expect(readdirSync(other.state)).toEqual([name]);
  }
});

test.each(["--summary", "--metrics"])(
  "a %s that cannot be written stops the refresh before it publishes",
  async (flag) => {
    const place = await started();
    const { status, stderr } = await place.attempt("--full", flag, join(place.current, "_SUCCESS/file"));
    expect([status, stderr, place.generations()]).toEqual([2, expect.stringContaining("_SUCCESS"), ["000001"]]);
  },
);

test("ccf's own files are never read as edges, and no input is written over", async () => {
  const place = await started();
  const [edges, metrics, link] = [join(place.input, "a.tsv"), join(place.input, "m.prom"), join(place.root, "link")];
  const expectRefused = async (args) =>
    expect(await ccf(args)).toMatchObject({ status: 2, stderr: expect.stringContaining("overlaps") });
  symlinkSync(place.input, link);
  for (const args of [
    place.args("--metrics", metrics),
    place.args("--summary", join(link, "s.json")),
    place.args(place.current),
    ["run", edges, "--summary", edges],
    ["run", link, "--work-dir", join(place.input, "work")],
  ]) {
    await expectRefused(args);
  }
  expect(readdirSync(place.input)).toEqual(["a.tsv"]);
  await place.refresh("--metrics", join(place.input, "_hidden/m.prom"));

  const once = ["run", place.input, "--metrics", metrics];
  expect(rowsOf((await ccf(once)).stdout)).toEqual(place.expected());
  await expectRefused(once);
  await expectRefused(["refresh", `${place.input}/*`, "--state", place.state, "--metrics", metrics]);
});

test("an input folder that has become empty is not published without --full", async () => {
  const place = await started();
  const rows = place.rows();
  place.drop("a.tsv");
  expect(await place.attempt()).toMatchObject({
    status: 3,
    stderr: expect.stringContaining("every input file is gone"),
  });
  expect(place.rows()).toEqual(rows);
  expect((await place.attempt("--full")).status).toBe(0);
  place.expectFresh(rows);
  expect((await place.attempt()).status).toBe(0);
});

test("what cannot work is refused, and a dry run changes nothing", async () => {
  const place = site();
  place.put("a.tsv", [[1, 2]]);
  for (const [args, cause] of [
    [place.args("--omit-roots"), "--omit-roots"],
    [place.args("--output-format", "groups"), "groups"],
    [place.args("-"), "standard input"],
    [place.args("--keep", "0"), "--keep"],
    [place.args("--state", join(place.input, "state")), "overlaps"],
    [place.args("--state", join(place.input, "a.tsv")), "a.tsv"],
    [place.args("--state", "s3a://bucket/state"), "object store"],
  ]) {
    expect(await ccf(args)).toMatchObject({ status: 2, stderr: expect.stringContaining(cause) });
  }
  expect(await place.attempt("--dry-run")).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("# recomputing all"),
  });
  expect(existsSync(place.state)).toBe(false);
});
