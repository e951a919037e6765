// Taking over another system's IDs with --seed-ids, and the rules of --inherit.
import { cpSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ccf, ROOT, readJson, rowsOf, tsv } from "../support/ccf";
import { entityModel, tablesIn, writeHistory } from "../support/entities";
import { range } from "../support/graphs";
import { site } from "../support/refresh";

const { CcfError, exportLabels, lookup, refresh } = createRequire(join(ROOT, "package.json"))("ccf-streaming");

const RUNS = Number(process.env.CCF_TEST_RUNS ?? 1);

/** A site that is refreshed by the library, with a file of seeds. */
function seeded(seeds) {
  const place = site();
  const seedIds = join(place.root, "seeds");
  writeFileSync(seedIds, seeds);
  const request = { inputs: [place.input], state: place.state, format: "edges", seedIds };
  return Object.assign(place, { seedIds, call: (options) => refresh({ ...request, ...options }) });
}

const entitiesOf = (place) => Object.fromEntries(place.rows().map((row) => row.split("\t").toSpliced(1, 1)));

test.each([
  { inherit: "largest", spell: (n) => (n % 2 ? `${n}` : `crm ${n}`.padEnd(n * 90, "x")), mark: "e" },
  // Seeds from another state look like ours, and like younger ones than this state's first.
  { inherit: "oldest", spell: (n) => `e0000${n % 10}${n}`.padEnd(24, "0"), mark: "w" },
])(
  "a history from seeds follows --inherit $inherit, in batches and by the solver",
  async ({ inherit, spell, mark }) => {
    const seeds = range(120).map((node) => [node, spell(node % 41)]);
    const place = seeded(`node\tentity\n${tsv(seeds)}`);
    const model = entityModel("natural", [], { seeds, inherit });
    const history = writeHistory(place, 7, String);
    const ways = new Set();
    for (let step = 0; step < 8 * RUNS; step++) {
      history.next();
      const { jobs, notices } = await place.call(step === 0 ? { inherit } : {});
      model.expectFresh(place);
      expect(notices.some((notice) => notice.includes("--seed-ids is ignored"))).toBe(step > 0);
      ways.add(jobs[0].name);
    }
    expect([...ways].sort()).toEqual(["batch", "in-memory"]);
    expect(Object.values(model.seen)).not.toContain(0);
    expect(readJson(place.current, "_manifest.json").entities).toMatchObject({ mark, inherit });
    expect(place.litter()).toEqual([]);
    expect((await ccf(["verify", place.input, "--format", "edges", "--labels", place.state])).status).toBe(0);
  },
);

test("under --inherit oldest, a crowd of new nodes does not take over an established entity", async () => {
  const place = site({ flags: ["--format", "edges", "--lasting-ids"] });
  place.put("1.tsv", [["ann", "ann"]]);
  await place.refresh();
  const { ann } = entitiesOf(place);
  place.put("2.tsv", [
    ["v1", "v2"],
    ["v2", "v3"],
  ]);
  await place.refresh();
  expect((await place.refresh("--inherit", "oldest")).refresh).toMatchObject({
    generation: 3,
    reason: "--inherit has changed",
  });
  place.put("3.tsv", [["v3", "ann"]]);
  await place.refresh();
  expect(entitiesOf(place)).toEqual({ ann, v1: ann, v2: ann, v3: ann });
});

test("a state without entities takes seeds, and those merge, split and are looked up", async () => {
  const place = seeded("cluster_id,score,unique_id\nÉ 1,0.5,1\nÉ 1,0.5,2\n7,0.5,3\nÉ 1,0.5,4\ngone,0.5,9\n");
  place.put("a.tsv", [
    [1, 2],
    [2, 3],
    [4, 5],
  ]);
  await place.call({ seedIds: undefined });
  expect((await place.call()).refresh.entities).toEqual({ created: 0, merged: 1, split: 1, retired: 1 });
  const { rows, unknown } = await lookup({ ids: ["7", "gone"], labels: place.state, entity: true });
  expect([rows.map(({ node, entity }) => `${node} ${entity}`).sort(), unknown]).toEqual([
    ["1 É 1", "2 É 1", "3 É 1"],
    ["gone"],
  ]);
  expect(tablesIn(place.current).changes).toContain("9\t\t\tgone\t");
  // The classic algorithms read the stored rows too.
  place.put("b.tsv", [[5, 6]]);
  const before = entitiesOf(place);
  await place.call({ algorithm: "ccf", reducers: 1 });
  expect(entitiesOf(place)).toEqual({ ...before, 6: before[5] });
});

test("a state, or an export of it in any form, seeds another", async () => {
  const first = seeded("1\tNULL?\n3\t#x\n");
  first.put("a.tsv", [
    [1, 2],
    [3, 4],
    [5, 6],
  ]);
  await first.call();
  for (const writeAs of [undefined, "tsv", "excel", "parquet"]) {
    const output = join(first.root, `as-${writeAs}`);
    if (writeAs) await exportLabels({ labels: first.state, output, writeAs });
    const second = site();
    second.put("a.tsv", [
      [1, 2],
      [3, 4],
      [5, 6],
    ]);
    await refresh({ inputs: [second.input], state: second.state, seedIds: writeAs ? output : first.state });
    expect(second.rows()).toEqual(first.rows());
  }
});

test.each([
  ["a node with two entities", "1,a\n2,a\n1,b\n", 3, /seeds: the node "1" has two entities, "a" and "b"/],
  ["a null", "node,entity\n1,a\n2,NULL\n", 3, /seeds: a node or an entity is null.*Leave out the rows/],
  ["a marker", "node,entity\n1,None\n2,None\n", 3, /None.*--accept markers/s],
  ["a row of one cell", "node,entity\n1,a\n2\n", 3, /seeds:3: .*a node and its entity/],
  [
    "a first row that may be names",
    "customer;MDM number\nc1;007\nc2;=1+1\nc3;007\nc9;X\n",
    3,
    /may be a row.*header node,entity\.$/,
  ],
  ["no rows", "node,entity\n", 3, /no seeds/],
  ["columns of unknown names", "a,b,c\n1,2,3\n", 2, /Name the two columns node and entity/],
  ["no node of the input", "node,entity\nc1,a\nc2,b\n", 6, /2 of the 2 entities of --seed-ids.*--accept loss/],
])("seeds with %s are refused, and nothing is left", async (_, seeds, exitCode, message) => {
  const place = seeded(seeds);
  place.put("a.tsv", [[1, 2]]);
  const error = await place.call().catch((thrown) => thrown);
  expect(error).toBeInstanceOf(CcfError);
  expect(error).toMatchObject({ exitCode, message: expect.stringMatching(message) });
  expect([place.generations(), place.litter()]).toEqual([[], []]);
  if (exitCode === 6) expect((await place.call({ accept: ["loss"] })).refresh.entities.retired).toBe(2);
});

test("seeds among the files of edges are refused", async () => {
  const place = seeded("");
  place.put("seeds.tsv", [[1, "a"]]);
  await expect(place.call({ seedIds: join(place.input, "seeds.tsv") })).rejects.toThrow("overlaps --seed-ids");
});

// Never regenerate a fixture: users hold states like it.
test("a state of format 4 opens as it is, and keeps its seeds, its mark and its rule", async () => {
  const place = site({ flags: ["--id", "id", "--link-on", "email"] });
  cpSync(join(ROOT, "test/fixtures/state-4"), place.root, { recursive: true, verbatimSymlinks: true });
  expect(await place.status()).toMatchObject({ generation: 2, nodes: 6, damage: null });
  const found = await ccf(["lookup", "--key", "email", "ANN@example.com", "--labels", place.state]);
  expect(rowsOf(found.stdout)).toEqual(["a\ta\tCRM-7", "b\ta\tCRM-7"]);
  writeFileSync(join(place.input, "1.csv"), "id,email\nc,x@x.org\nv1,x@x.org\nv2,x@x.org\nv3,x@x.org\na,\nb,\n");
  await place.refresh();
  const seed = "e00009".padEnd(24, "0");
  expect(entitiesOf(place)).toEqual({
    a: "CRM-7",
    b: expect.stringMatching(/^w00003/),
    c: seed,
    v1: seed,
    v2: seed,
    v3: seed,
  });
  expect(tablesIn(place.current).redirects).toContain("CRM-9\tCRM-7");
});
