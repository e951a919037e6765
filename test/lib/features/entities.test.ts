// The steps of lasting IDs against a plain model of the rule, over histories of graphs, on both executors.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Change } from "../../../lib/features/changes";
import { Entity, findEntities } from "../../../lib/features/entities";
import { findComponents } from "../../../lib/features/plan";
import { chooseMark, findMarks } from "../../../lib/generation/entity";
import { INHERIT_RULES } from "../../../lib/generation/inherit";
import { tsv } from "../../support/ccf";
import { entityModel } from "../../support/entities";
import { anyOrder, range } from "../../support/graphs";
import { expectedRows } from "../../support/oracle";
import { anyEngineSetting, EXECUTORS, readRows, storeRows, withEngine } from "../../support/steps";

const numRuns = 20 * Number(process.env.CCF_TEST_RUNS ?? 1);
const KEY = Uint8Array.from(range(16));
const cellsOf = (rows) => rows.map((row) => row.split("\t"));

const anyNode = fc.nat(39).map((n) => [`${n}`, `-${n}`, `n${n}`, `${n}`.padEnd(90, "x")][n % 4]);
const anyEdges = fc.array(fc.tuple(anyNode, anyNode), { minLength: 1, maxLength: 25, size: "max" });
/** Each graph has some of the first one's edges, so that it may differ little or much from the one before. */
const anyHistory = fc
  .tuple(anyEdges, fc.array(fc.tuple(fc.nat(25), anyEdges, fc.nat(3)), { minLength: 2, maxLength: 3 }))
  .map(([first, rest]) => [
    first,
    ...rest.map(([from, more, n]) => [...first.slice(from % 4 && from), ...more.slice(0, 1 + n ** 3)]),
  ]);
const anySeed = fc.constantFrom(
  "7",
  "10",
  "n2",
  "c-1",
  "x".repeat(4096),
  "e00001".padEnd(24, "0"),
  "e00002".padEnd(24, "a"),
);
const anySeeds = fc.uniqueArray(fc.tuple(anyNode, anySeed), {
  minLength: 1,
  maxLength: 30,
  selector: ([node]) => node,
});

/** Makes a generation from the `last` one's tables, and returns its own with the engine's jobs. */
function follow(executor, setting, edges, last, seeds, settings) {
  const options = { sep: "\t", header: false, format: "edges", ...setting };
  return withEngine(executor, { input: tsv(edges) }, options, async (engine, cwd) => {
    const open = async (rows, name, kind) => rows && engine.openStored(await storeRows(engine, cwd, rows, name), kind);
    const earlier = {
      labels: await open(
        last && cellsOf(last.labels),
        "labels",
        last?.redirects ? Change.beforeWithEntity : Change.before,
      ),
      redirects: await open(last?.redirects && cellsOf(last.redirects), "redirects", Entity.redirect),
      seeds: await open(seeds, "seeds", Change.seed),
    };
    const { found } = await findComponents(engine, engine.input, { keepsLabels: true, check: async () => {} });
    const made = await findEntities(engine, found[0], earlier, settings, KEY);
    const tables = {};
    for (const [name, { records, rows }] of Object.entries(made.tables)) {
      tables[name] = records ? await readRows(engine, records) : [];
      expect(tables[name]).toHaveLength(rows);
    }
    return { ...made, tables, jobs: engine.jobs.map(({ name }) => name) };
  });
}

describe.each(EXECUTORS)("on %s", (executor) => {
  test("histories follow either rule, from nothing, from labels or from seeds", () => {
    const anyStart = fc.record({ hasLabels: fc.boolean(), seeds: fc.option(anySeeds, { nil: undefined, freq: 2 }) });
    const property = fc.asyncProperty(
      fc.tuple(anyHistory, anyStart, anyEngineSetting, anyOrder, fc.constantFrom(...INHERIT_RULES)),
      async ([graphs, { hasLabels, seeds }, setting, order, inherit]) => {
        let last = hasLabels ? { labels: expectedRows(graphs[1], order) } : undefined;
        const model = entityModel(order, last?.labels, { seeds, inherit });
        const mark = chooseMark(new Set(findMarks(tsv(seeds ?? []).toString("latin1"))));
        for (const [i, edges] of graphs.entries()) {
          const given = i === 0 && seeds ? [...seeds, seeds[0]] : undefined;
          const made = await follow(executor, { ...setting, order }, edges, last, given, {
            mark,
            inherit,
            generation: i + 1,
          });
          expect(made.events).toEqual(model.check(made.tables, expectedRows(edges, order)));
          expect((last?.labels.length ?? 0) + made.changes.added - made.changes.removed).toBe(
            made.tables.labels.length,
          );
          last = made.tables;
        }
      },
    );
    return fc.assert(property, { seed: 26, numRuns });
  });

  test("a chain of claims, each of which depends on the one before, is matched", async () => {
    // Runs of 3, 7, 11, ... nodes, and then runs that straddle them.
    const runs = (starts) =>
      starts.slice(1).flatMap((end, i) => range(end - starts[i]).map((n) => [`${starts[i]}`, `${starts[i] + n}`]));
    const model = entityModel();
    let last = null;
    for (const edges of [runs([0, 3, 10, 21, 36, 55]), runs([0, 1, 6, 15, 28, 45, 66])]) {
      const settings = { mark: "e", inherit: "largest", generation: last ? 2 : 1 };
      last = await follow(executor, { tableBytes: 600, reducers: 2 }, edges, last?.tables, undefined, settings);
      model.check(last.tables, expectedRows(edges));
    }
    if (executor === "threads") expect(last.jobs).toContain("entities-finish");
    else expect(last.jobs.filter((name) => name === "entities-accept").length).toBeGreaterThan(2);
  });

  test("components that no change touches keep their rows", async () => {
    const model = entityModel();
    const pairs = range(200).map((n) => [`a${n}`, `b${n}`]);
    let last = null;
    for (const [i, edges] of [
      pairs,
      [...pairs.slice(2), ["a1", "c"], ["b7", "a9"]],
      [...pairs.slice(1), ["a0", "a0"]],
    ].entries()) {
      last = await follow(executor, { reducers: 3 }, edges, last?.tables, undefined, {
        mark: "e",
        inherit: "largest",
        generation: i + 1,
      });
      model.check(last.tables, expectedRows(edges));
    }
    expect(last.jobs).toContain("entities-touched");
  });

  test("a node with two seeds is named", async () => {
    const seeds = [
      ["a", "x"],
      ["b", "x"],
      ["a", "y"],
    ];
    const made = follow(executor, {}, [["a", "b"]], undefined, seeds, { mark: "e", inherit: "largest", generation: 1 });
    await expect(made).rejects.toMatchObject({ cells: expect.arrayContaining(["a", "x", "y"]) });
  });
});
