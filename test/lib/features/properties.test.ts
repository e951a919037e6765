// Every feature against a plain model, on both executors.
import { buffer } from "node:stream/consumers";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Change, findChanges } from "../../../lib/features/changes";
import { joinGroups } from "../../../lib/features/groups";
import { findMostLinked } from "../../../lib/features/most-linked";
import { findComponents } from "../../../lib/features/plan";
import { HAZARD_NAMES } from "../../../lib/formats/rules/hazards";
import { rowsOf, tsv } from "../../support/ccf";
import { anyGraph, anyOrder, range } from "../../support/graphs";
import { componentsOf, expectedRows } from "../../support/oracle";
import { anyEngineSetting, EXECUTORS, readRows, storeRows, withEngine } from "../../support/steps";

const numRuns = 25 * Number(process.env.CCF_TEST_RUNS ?? 1);
const AS_WRITTEN = {
  sep: "\t",
  header: false,
  comment: "",
  null: [],
  quotes: "none",
  encoding: "bytes",
  accept: HAZARD_NAMES,
};
/** At the start of a file, FF FE would be a byte-order mark. */
const anyEdges = anyGraph
  .filter((edges) => edges.length > 0)
  .map((edges) => edges.map((edge) => edge.map((id) => (id === "\xff\xfe" ? "\xffa" : id))));
const anySetting = fc.tuple(anyEngineSetting, anyOrder).map(([setting, order]) => ({ ...setting, order }));
const anyDegree = fc.option(fc.integer({ min: 1, max: 3 }), { nil: undefined, freq: 2 });

const find = (engine, options) => findComponents(engine, engine.input, { ...options, check: async () => {} });
const sizesOf = ({ histogram }) => histogram.flatMap(([size, count]) => Array(count).fill(size));
const ascending = (numbers) => numbers.sort((a, b) => a - b);

function degreesOf(edges, hasValues = false) {
  const neighbours = new Map();
  for (const [a, b] of hasValues ? edges : edges.flatMap((edge) => [edge, edge.toReversed()]))
    if (a !== b) neighbours.set(b, (neighbours.get(b) ?? new Set()).add(a));
  return new Map([...neighbours].map(([node, others]) => [node, others.size]));
}

function cutHubs(edges, maxDegree = Infinity) {
  const degrees = degreesOf(edges);
  return edges.flatMap((edge) =>
    edge.some((end) => degrees.get(end) > maxDegree) ? edge.map((end) => [end, end]) : [edge],
  );
}

describe.each(EXECUTORS)("on %s", (executor) => {
  const holds = (arbitraries, check) => fc.assert(fc.asyncProperty(...arbitraries, check), { seed: 26, numRuns });
  const withEdges = (rows, options, use) =>
    withEngine(executor, { input: tsv(rows) }, { ...AS_WRITTEN, ...options }, use);

  test("hubs link nothing, and roots may be left out", () =>
    holds([anyEdges, anySetting, anyDegree, fc.boolean()], (edges, setting, maxDegree, omitRoots) =>
      withEdges(edges, setting, async (engine) => {
        const { rows, found } = await find(engine, { maxDegree, omitRoots });
        const left = cutHubs(edges, maxDegree);
        const isKept = (row) => !omitRoots || new Set(row.split("\t")).size === 2;
        expect(await readRows(engine, rows)).toEqual(expectedRows(left, setting.order).filter(isKept));
        expect(sizesOf(found[0].census)).toEqual(ascending(componentsOf(left).map(({ length }) => length)));
        const hubs = [...degreesOf(edges).values()].filter((degree) => degree > maxDegree);
        if (maxDegree) expect(sizesOf(found[0].hubs)).toEqual(ascending(hubs));
      }),
    ));

  test("each threshold has the labels and the census of the edges that reach it", () => {
    const anyThresholds = fc.uniqueArray(fc.integer({ min: -2, max: 5 }), { minLength: 1, maxLength: 4 });
    const anyScores = fc.infiniteStream(fc.integer({ min: -3, max: 5 }));
    return holds(
      [anyEdges, anyScores, anyThresholds, anySetting, anyDegree],
      (edges, scores, thresholds, setting, maxDegree) => {
        const scored = edges.map((edge) => [...edge, scores.next().value]);
        return withEdges(scored, { ...setting, columns: "1,2", score: "3", thresholds }, async (engine) => {
          const { rows, found } = await find(engine, { thresholds, maxDegree });
          const graphs = thresholds.map((least) =>
            cutHubs(
              scored.flatMap(([a, b, score]) => (score >= least ? [[a, b]] : [a, b].map((end) => [end, end]))),
              maxDegree,
            ),
          );
          const columns = graphs.map(
            (graph) => new Map(expectedRows(graph, setting.order).map((row) => row.split("\t"))),
          );
          const expected = [...columns[0].keys()].map((node) =>
            [node, ...columns.map((labels) => labels.get(node))].join("\t"),
          );
          expect(await readRows(engine, rows)).toEqual(expected.sort());
          const sizes = graphs.map((graph) => ascending(componentsOf(graph).map(({ length }) => length)));
          expect(found.map(({ census }) => sizesOf(census))).toEqual(sizes);
        });
      },
    );
  });

  test("a group is a line that starts with its label", () =>
    holds([anyEdges, anySetting], (edges, setting) =>
      withEdges(edges, setting, async (engine) => {
        const { rows } = await find(engine, { outputFormat: "groups" });
        const text = await buffer(joinGroups(engine.read(rows)));
        const normalize = ([label, ...members]) => [label, ...members.sort()].join("\t");
        const lines = rowsOf(text.toString("latin1")).map((line) => normalize(line.split("\t")));
        expect(lines.sort()).toEqual(componentsOf(edges, setting.order).map(normalize).sort());
      }),
    ));

  test("the values of keys join records, and are neither listed nor counted", () => {
    const anyRecords = fc.array(fc.tuple(fc.nat(15), fc.nat(9), fc.nat(9)), {
      minLength: 1,
      maxLength: 20,
      size: "max",
    });
    return holds([anyRecords, anySetting, anyDegree], (records, setting, maxDegree = Infinity) => {
      const rows = records.map(([id, a, b]) => [`r${id}`, `a${a}`, `b${b}`]);
      const options = { id: "1", linkOn: "2,3" };
      return withEdges(rows, { ...setting, ...options }, async (engine) => {
        const links = rows.flatMap(([id, ...values]) => values.map((value) => [id, `~${value}`]));
        const degrees = degreesOf(links, true);
        const left = links.map(([id, value]) => [id, degrees.get(value) > maxDegree ? id : value]);
        const expected = expectedRows(left).filter((row) => row[0] !== "~");
        const found = await find(engine, { ...options, maxDegree: Number.isFinite(maxDegree) ? maxDegree : undefined });
        expect(await readRows(engine, found.rows)).toEqual(expected);
        const sizes = componentsOf(expected.map((row) => row.split("\t"))).map(({ length }) => length);
        expect(sizesOf(found.found[0].census)).toEqual(ascending(sizes));
      });
    });
  });

  test("the most linked nodes of a component are counted by their distinct neighbours", () =>
    holds([anyEdges, anySetting, anyDegree, fc.boolean()], (edges, setting, maxDegree, omitRoots) =>
      withEdges(edges, setting, async (engine) => {
        const [labelled] = (await find(engine, { maxDegree, omitRoots })).found;
        const [{ label }] = labelled.census.largest;
        const left = cutHubs(edges, maxDegree);
        const members = componentsOf(left, setting.order).find(([first]) => first === label);
        const expected = [...degreesOf(left)].filter(([node, degree]) => degree > 1 && members.includes(node));
        const { largest } = await findMostLinked(engine, labelled);
        expect(largest.map(({ label, size }) => [label, size]).sort()).toEqual(expected.sort());
      }),
    ));

  test("the changes are the rows in which two labellings differ", () =>
    holds([anyEdges, fc.infiniteStream(fc.nat(2)), anySetting], (all, sides, setting) => {
      const marked = all.map((edge) => [edge, sides.next().value]);
      const [earlier, later] = [0, 1].map((side) => [
        all[0],
        ...marked.filter(([, mark]) => mark !== side).map(([edge]) => edge),
      ]);
      return withEdges(later, setting, async (engine, cwd) => {
        const [before, after] = [earlier, later].map((edges) =>
          expectedRows(edges, setting.order).map((row) => row.split("\t")),
        );
        const stored = await storeRows(engine, cwd, before);
        const [labelled] = (await find(engine, { keepsLabels: true })).found;
        const { rows, counts } = await findChanges(engine, labelled, await engine.openStored(stored, Change.before));
        const [old, now] = [new Map(before), new Map(after)];
        const changed = [...new Set([...old.keys(), ...now.keys()])].filter((node) => old.get(node) !== now.get(node));
        expect(await readRows(engine, rows)).toEqual(
          changed.map((node) => [node, old.get(node), now.get(node)].join("\t")).sort(),
        );
        const [added, removed] = [old, now].map((labels) => changed.filter((node) => !labels.has(node)).length);
        expect(counts).toEqual({ added, removed, relabelled: changed.length - added - removed });
      });
    }));

  test("hubs that do not fit one mapper's list are cut by several", async () => {
    const long = (name) => name.padEnd(3000, "x");
    const edges = range(250).flatMap((hub) => range(2).map((end) => [long(`hub${hub}`), `${hub}-${end}`]));
    await withEdges(edges, { memory: 2 ** 20, tableBytes: 2 ** 20, reducers: 3 }, async (engine) => {
      const { rows } = await find(engine, { maxDegree: 1 });
      expect(await readRows(engine, rows)).toEqual(expectedRows(cutHubs(edges, 1)));
      expect(engine.jobs.map(({ name }) => name)).toContain("cut");
    });
  });
});
