// Lasting IDs: histories of files against a plain model of the rule, and what a damaged generation leads to.
import { cpSync, readFileSync, rmSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { modeOf } from "../support/access";
import { ccf, execute, ROOT, readJson, rowsOf, utf8 } from "../support/ccf";
import { entityModel, tablesIn, writeHistory } from "../support/entities";
import { csvOf, expectedRun } from "../support/records";
import { randomEdges, seededRandom, site } from "../support/refresh";

const RUNS = Number(process.env.CCF_TEST_RUNS ?? 1);
const PLAIN = ["--sep", "\t", "--no-header", "--comment", ""];
const mixed = (n) => utf8([String(n), String(-n), `#${n}é`, `a b"${n}`, `${n}`.padEnd(300, "x")][n % 5]);

describe("histories of added, changed and removed files follow the rule", () => {
  test.each([
    { name: "integers", steps: 16, spell: String, order: "natural" },
    { name: "mixed IDs in text order", steps: 8, spell: mixed, order: "text" },
  ])("$name", async ({ steps, spell, order }) => {
    const place = site({ flags: [...PLAIN, "--order", order] });
    const model = entityModel(order);
    const history = writeHistory(place, steps, spell);
    for (let step = 0; step < steps * RUNS; step++) {
      history.next();
      const summary = await place.refresh(...(step === 0 ? ["--lasting-ids"] : []));
      model.expectFresh(place);
      expect(summary).toMatchObject(history.census(order));
      expect(place.litter()).toEqual([]);
    }
    expect(Object.values(model.seen)).not.toContain(0);
  });
});

test("the entities are the same from a batch, from the solver and from its rounds, whatever the order of rows", async () => {
  const ways = [[], ["--full"], ["--local-limit", "8", "--reducers", "2"]];
  const places = ways.map((flags) => site({ flags: ["--lasting-ids", ...flags] }).shareSecret());
  const histories = places.map((place, i) => writeHistory(place, 3, String, i === 1));
  const model = entityModel();
  for (let step = 0; step < 3 * RUNS; step++) {
    for (const history of histories) history.next();
    const [, , { jobs }] = await Promise.all(places.map((place) => place.refresh()));
    const tables = model.expectFresh(places[0]);
    for (const place of places.slice(1)) expect(tablesIn(place.current)).toEqual(tables);
    if (step === 2) expect(jobs.map((job) => job.name)).toContain("entities-assign");
  }
});

test("entities are right on several threads, and for a batch that the solver takes", async () => {
  const roll = seededRandom(5);
  const spell = (n) => `customer-${n}-`.padEnd(1000, "x");
  const place = site({ flags: ["--lasting-ids"] });
  const model = entityModel();
  for (const [edges, way] of [
    [9000, "in-memory"],
    [300, "batch"],
    [4500, "in-memory"],
  ] as const) {
    place.put(`${edges}.tsv`, randomEdges(roll, edges, 30_000, spell));
    expect((await place.refresh()).jobs[0].name).toBe(way);
    model.expectFresh(place);
  }
});

test("records join by their keys' values, from a batch, the solver and jobs", async () => {
  const roll = seededRandom(4);
  const flags = ["--id", "id", "--link-on", "email,phone"];
  const place = site({ flags: [...flags, "--lasting-ids"] });
  const model = entityModel();
  const rows = [];
  for (const [count, way, ...more] of [
    [40, "in-memory"],
    [15, "batch"],
    [15, "batch"],
    [15, "iterate", "--algorithm", "ccf", "--reducers", "1"],
    [1, "in-memory", "lose the values"],
    [15, "batch"],
  ] as const) {
    const added = Array.from({ length: count }, () => ({
      id: `r${roll(150)}`,
      email: `m${roll(200)}@x.org`,
      phone: roll(3) ? "" : `+${roll(40)}`,
    }));
    rows.push(...added);
    writeFileSync(join(place.input, `${1000 + rows.length}.csv`), csvOf(added));
    if (more.length === 1) rmSync(join(place.current, "_values"), { recursive: true });
    const summary = await place.refresh(...(more.length > 1 ? more : []));
    const expected = expectedRun({ rows, linkOn: "email,phone" });
    expect([summary.jobs[0].name, summary]).toMatchObject([way, expected.summary]);
    model.check(tablesIn(place.current), expected.rows);
  }
  const { refresh } = await place.refresh("--max-degree", "1");
  writeFileSync(join(place.input, "2000.csv"), csvOf(rows.slice(0, 1)));
  expect([refresh.mode, (await place.refresh("--max-degree", "1")).refresh.mode]).toEqual(["full", "full"]);
});

/** Replaces a text in a file, and changes nothing that a listing shows. */
function damageQuietly(file, text, replacement) {
  const { atime, mtime } = statSync(file);
  writeFileSync(file, readFileSync(file, "latin1").replace(text, replacement), "latin1");
  utimesSync(file, atime, mtime);
}

test.each([
  ["a batch", []],
  ["the solver", ["--algorithm", "ccf"]],
])("values that were damaged link no new record in %s", async (_, flags) => {
  const place = site({ flags: ["--id", "id", "--link-on", "email"] });
  writeFileSync(join(place.input, "1.csv"), "id,email\n1,x\n3,y\n");
  await place.refresh();
  damageQuietly(join(place.current, "_values/part-00000"), "y\t3", "y\t1");
  writeFileSync(join(place.input, "2.csv"), "id,email\n4,y\n");
  expect((await place.refresh(...flags)).refresh).toMatchObject({
    mode: "full",
    reason: expect.stringMatching("_values"),
  });
  expect(place.rows()).toEqual(["1\t1", "3\t3", "4\t3"]);
});

test("a damaged label of a large state without entities is not carried on", async () => {
  const place = site({ flags: ["--format", "edges"] });
  const edges = Array.from({ length: 2200 }, (_, n) => [`${n}a`, `${n}b`].map((id) => id.padEnd(2000, "x")));
  place.put("a.tsv", edges);
  await place.refresh();
  damageQuietly(join(place.current, "part-00000"), "x\n", "y\n");
  place.put("b.tsv", [[1, 2]]);
  for (const flags of [[], ["--algorithm", "ccf"]]) {
    const stderr = expect.stringMatching(/part-\* do not match their checksum.*add --full once/);
    expect(await place.attempt(...flags)).toMatchObject({ status: 1, stderr });
  }
  expect((await place.attempt("--full")).status).toBe(0);
  place.expectFresh([]);
});

async function started(generations = 2) {
  const place = site();
  const model = entityModel();
  for (let n = 1; n <= generations; n++) {
    place.put(
      `${n}.tsv`,
      n === 1
        ? [
            [1, 2],
            [3, 4],
            [5, 6],
          ]
        : [[n, n + 1]],
    );
    await place.refresh("--lasting-ids");
    model.expectFresh(place);
  }
  return { place, model };
}

test("entities outlast --full, another algorithm and an empty graph, and show in status and metrics", async () => {
  const { place, model } = await started();
  const metrics = join(place.root, "ccf.prom");
  await place.refresh("--metrics", metrics);
  expect(readFileSync(metrics, "utf8").match(/^ccf_entities.*/gm)).toEqual(
    ["created 0", "merged 1", "split 0", "retired 0"].map((gauge) => `ccf_entities_${gauge}`),
  );
  expect((await place.status()).entities).toEqual({ created: 0, merged: 1, split: 0, retired: 0 });
  expect((await ccf(["status", "--state", place.state])).stdout).toMatch(/^entities: +0 created, 1 merged, 0 split/m);
  await place.refresh("--full");
  expect(model.expectFresh(place).changes).toEqual([]);
  place.put("3.tsv", [[0, 6]]);
  await place.refresh("--algorithm", "label-prop");
  model.expectFresh(place);
  expect(rowsOf((await ccf(["run", place.current])).stdout)).toEqual(place.expected());
  for (const n of [1, 2, 3]) place.drop(`${n}.tsv`);
  expect((await place.attempt("--full", "--accept", "loss")).status).toBe(0);
  model.expectFresh(place);
  place.put("1.tsv", [[1, 2]]);
  await place.refresh();
  model.expectFresh(place);
});

test("a state without entities takes them up, though its input is the same", async () => {
  const place = site();
  place.put("a.tsv", randomEdges(seededRandom(1), 20, 40));
  await place.refresh();
  const model = entityModel("natural", place.rows());
  expect((await place.refresh("--lasting-ids")).refresh).toMatchObject({ generation: 2, edgesRead: 0 });
  model.expectFresh(place);
  expect((await place.refresh("--lasting-ids")).refresh.mode).toBe("unchanged");
});

/** Changes the last digit of a file's first entity. */
const changeEntity = (file) =>
  damageQuietly(file, /e[0-9a-v]{23}/, (entity) => entity.slice(0, -1) + (entity.endsWith("0") ? "1" : "0"));

test.each([
  ["part-00000", changeEntity],
  ["_redirects/part-00000", changeEntity],
  ["_events/part-00000", rmSync],
  ["_manifest.json", rmSync],
  [
    "_summary.json",
    (file) => writeFileSync(file, readFileSync(file, "utf8").replace("sizeHistogram", "sizeHistogrbm")),
  ],
])("damage to %s stops even --full, which says how to go on from the generation before", async (name, damage) => {
  const { place } = await started();
  const before = tablesIn(place.current);
  damage(join(place.current, name));
  expect((await place.status()).damage).toContain("is damaged");
  const { status, stderr } = await place.attempt("--full");
  expect([status, stderr]).toEqual([1, expect.stringMatching(/is damaged.*go on from generation 1/)]);
  expect(place.generations()).toEqual(["000001", "000002"]);

  expect((await execute("sh", ["-c", stderr.trim().split("\n").at(-1)])).status).toBe(0);
  expect(await place.attempt()).toMatchObject({ status: 0, stderr: expect.stringContaining("generation 2 is gone") });
  expect(readJson(place.current, "_summary.json").refresh).toMatchObject({ generation: 3, changesSince: 1 });
  expect(tablesIn(place.current)).toEqual(before);
});

test("damage to a large generation is found by the pass that reads it", async () => {
  const place = site({ flags: ["--lasting-ids", "--keep", "1"] });
  place.put(
    "a.tsv",
    randomEdges(seededRandom(2), 3000, 30_000, (n) => `${n}-`.padEnd(2000, "x")),
  );
  await place.refresh();
  changeEntity(join(place.current, "part-00000"));
  place.put("b.tsv", [[1, 2]]);
  for (const flags of [[], ["--full"]]) {
    const stderr = expect.stringMatching(/part-\* do not match their checksum.*No earlier one is left/);
    expect(await place.attempt(...flags)).toMatchObject({ status: 1, stderr });
  }
  expect([place.generations(), place.litter()]).toEqual([["000001"], []]);
});

test("a state that has lost its generations does not start anew unasked", async () => {
  const { place } = await started(1);
  rmSync(join(place.state, "generations"), { recursive: true });
  expect(await place.attempt("--full")).toMatchObject({ status: 1, stderr: expect.stringContaining("had entities") });
  rmSync(join(place.state, "_ccf/entities.json"));
  await place.refresh("--lasting-ids");
  entityModel().expectFresh(place);
});

// Never regenerate a fixture: users hold states like it.
test.each([2, 3])("a state of format %i opens as it is, and its entities and redirects go on", async (format) => {
  const place = site({ flags: ["--format", "edges"] });
  cpSync(join(ROOT, `test/fixtures/state-${format}`), place.root, { recursive: true, verbatimSymlinks: true });
  const entities = { created: 1, merged: 1, split: 1, retired: 1 };
  expect(await place.status()).toMatchObject({ generation: 2, entities, damage: null });
  const model = entityModel();
  for (const name of place.generations()) {
    const tables = tablesIn(join(place.state, "generations", name));
    model.check(tables, tables.labels);
  }
  place.put("a.tsv", [
    ["ann", "bob"],
    ["bob", "cy"],
    ["cy", 1],
    [1, 2],
    [2, 3],
    [3, 4],
    [4, 9],
    ["new", "newer"],
  ]);
  await place.refresh();
  expect(model.expectFresh(place).redirects).toHaveLength(3);
  expect(readJson(place.current, "_manifest.json").formatVersion).toBe(4);
  // Git keeps no modes.
  expect(modeOf(place.secret)).toBe("600");
});

const entityOf = (place, node) =>
  place
    .rows()
    .find((row) => row.startsWith(`${node}\t`))
    .split("\t")[2];

test("the same input gives two states other entities, and a state and its copy the same", async () => {
  const [first, second, copy] = [site(), site(), site()];
  for (const place of [first, second, copy]) place.put("a.tsv", [[1, 2]]);
  await first.refresh();
  await second.refresh();
  cpSync(first.state, copy.state, { recursive: true, verbatimSymlinks: true });
  for (const place of [first, second, copy]) await place.refresh("--lasting-ids");
  expect(entityOf(copy, 1)).toBe(entityOf(first, 1));
  expect(entityOf(second, 1)).not.toBe(entityOf(first, 1));
});

test.each([
  ["lost", rmSync],
  ["damaged", (file) => writeFileSync(file, "\0".repeat(65))],
])("a secret that is %s is drawn anew, with one warning, and costs no entity", async (_, spoil) => {
  const { place, model } = await started(1);
  spoil(place.secret);
  place.put("2.tsv", [[7, 8]]);
  expect(await place.attempt()).toMatchObject({ status: 0, stderr: expect.stringContaining("a new secret was drawn") });
  model.expectFresh(place);
  await place.refresh("--full");
});
