// Every mix of rules against a plain model, on both executors and with the rows in any order.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { makeConfig } from "../../../driver/base/config";
import { RunRules } from "../../../driver/run/rules";
import { findComponents } from "../../../lib/features/plan";
import { tsv } from "../../support/ccf";
import { range } from "../../support/graphs";
import { anyRuledEdges, anyRuledRecords } from "../../support/ruled-inputs";
import { anyEngineSetting, context, EXECUTORS, pathsOfPairs, readRows, withEngine } from "../../support/steps";

const sizesOf = ({ histogram }) => histogram.flatMap(([size, count]) => Array(count).fill(size));

describe.each(EXECUTORS)("on %s", (executor) => {
  const numRuns = (executor === "jobs" ? 48 : 16) * Number(process.env.CCF_TEST_RUNS ?? 1);

  /** Lends `use` the engine and a function that finds the components. */
  const withRules = (files, options, use) =>
    withEngine(executor, files, options, (engine, cwd) =>
      use(engine, async () => {
        const config = makeConfig({ inputs: [], ...options, ...pathsOfPairs(files, cwd) }, context.log);
        const rules = await RunRules.open(engine, config, context);
        return findComponents(engine, engine.input, { ...config, rules: rules?.input, check: async () => {} }).catch(
          async (error) => Promise.reject((await rules.explain(error)) ?? error),
        );
      }),
    );

  test.each([
    ["edges", anyRuledEdges],
    ["records", anyRuledRecords],
  ])("the labels and the details of %s are the model's", (_, anyCase) =>
    fc.assert(
      fc.asyncProperty(anyCase, anyEngineSetting, fc.boolean(), ({ files, options, solve }, setting, details) =>
        withRules(files, { ...options, ...setting, details }, async (engine, find) => {
          const expected = solve();
          if (expected === undefined) return void (await expect(find()).rejects.toMatchObject({ exitCode: 3 }));
          const { rows, found } = await find();
          expect(await readRows(engine, rows)).toEqual(expected.rows);
          expect(sizesOf(found[0].census)).toEqual(expected.parts.map(({ length }) => length).sort((a, b) => a - b));
          const cuts = expected.cutRows.filter((row) => !row.startsWith("max-degree"));
          expect((found[0].cutsByRule ?? []).reduce((sum, count) => sum + count, 0)).toBe(cuts.length);
          if (!details) return;
          expect(await readRows(engine, found[0].details.cuts)).toEqual(expected.cutRows);
          expect(await readRows(engine, found[0].details.components)).toEqual(expected.componentRows);
        }),
      ),
      { seed: 28, numRuns },
    ),
  );

  test("each threshold has the labels of a run with that --min-score", () => {
    const anyScored = anyRuledEdges.filter(({ options, solve }) => options.minScore !== undefined && solve());
    return fc.assert(
      fc.asyncProperty(anyScored, anyEngineSetting, ({ files, options, solve }, setting) => {
        const thresholds = [3, 1, 2];
        return withRules(files, { ...options, ...setting, minScore: undefined, thresholds }, async (engine, find) => {
          const columns = thresholds.map((least) => new Map(solve(least).rows.map((row) => row.split("\t"))));
          const rows = [...columns[0].keys()].map((node) => [node, ...columns.map((of) => of.get(node))].join("\t"));
          expect(await readRows(engine, (await find()).rows)).toEqual(rows.sort());
        });
      }),
      { seed: 28, numRuns: numRuns / 4 },
    );
  });

  const TINY = { memory: 2 ** 20, tableBytes: 2 ** 20, reducers: 2, header: false };

  test("the links of a component may spill, and keep their order where their IDs differ only at the end", () => {
    const name = (number) => `https://example.com/a/long/path/${String(number).padStart(5, "0")}`;
    const path = range(12_000).map((at) => [name(((at * 7919) % 12_000) + 1), name((at * 7919) % 12_000)]);
    return withRules({ input: tsv(path) }, { ...TINY, splitAbove: 3 }, async (engine, find) => {
      const expected = range(12_001).map((at) => `${name(at)}\t${name(at - (at % 3))}`);
      expect(await readRows(engine, (await find()).rows)).toEqual(expected);
    });
  });

  test("a broken component whose records do not fit in memory is refused, with the value that joins it", () => {
    const records = range(1500).map((at) => [`${at}`.padEnd(3000, "x"), "shop@example.com"]);
    return withRules({ input: tsv(records) }, { ...TINY, id: "1", linkOn: "2", splitAbove: 5 }, (_, find) =>
      expect(find()).rejects.toThrow(/1,500 records do not fit in memory.*"shop@example.com" \(1,500 records\)/),
    );
  });
});
