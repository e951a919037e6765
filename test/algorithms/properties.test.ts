import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { labelThroughBundles } from "../support/bundle-runner";
import { ALGORITHMS, anyGraph, anyOrder, pathThrough, range } from "../support/graphs";
import { componentsOf, expectedRows, isSmaller } from "../support/oracle";

/** Set CCF_TEST_RUNS to search for longer. */
const factor = Number(process.env.CCF_TEST_RUNS ?? 1);

const anySetting = fc.record({
  order: anyOrder,
  reducers: fc.integer({ min: 1, max: 7 }),
  splitRows: fc.constantFrom(1, 1, 3, 1000),
  localLimit: fc.constantFrom(0, 0, 1, 3, 8, undefined),
});

function censusOf(edges, order) {
  const components = componentsOf(edges, order);
  const sizes = [...new Set(components.map(({ length }) => length))].sort((a, b) => a - b);
  return {
    histogram: sizes.map((size) => [size, components.filter(({ length }) => length === size).length]),
    largest: components
      .map((ids) => ({ label: ids[0], size: ids.length }))
      .sort((a, b) => b.size - a.size || (isSmaller(a.label, b.label, order) ? -1 : 1))
      .slice(0, 10),
  };
}

function permutations(items) {
  if (items.length <= 1) return [items];
  return items.flatMap((item, i) => permutations(items.toSpliced(i, 1)).map((rest) => [item, ...rest]));
}

describe.each(ALGORITHMS)("%s", (algorithm) => {
  test("equals breadth-first search on random graphs", async () => {
    const compression = algorithm === "label-prop" ? fc.nat(3) : fc.constant(undefined);
    await fc.assert(
      fc.asyncProperty(anyGraph, anySetting, compression, async (edges, setting, compressEvery) => {
        const { rows, census } = await labelThroughBundles(edges, { algorithm, compressEvery, ...setting });
        expect(rows).toEqual(expectedRows(edges, setting.order));
        if (census) expect(census).toEqual(censusOf(edges, setting.order));
      }),
      { seed: 20_141, numRuns: factor * (algorithm === "auto" ? 120 : 20) },
    );
  });

  test("is right for every labelling of every path of up to 6 nodes", async () => {
    const setting = algorithm === "auto" ? { reducers: 2, splitRows: 1, localLimit: 0 } : { localLimit: 0 };
    for (const length of range(5, 2)) {
      // A path and its reverse are the same graph.
      for (const ids of permutations(range(length, 1)).filter((order) => order[0] < order.at(-1))) {
        const { rows } = await labelThroughBundles(pathThrough(ids), { algorithm, ...setting });
        expect(rows, ids.join("-")).toEqual(range(length, 1).map((node) => `${node}\t1`));
      }
    }
  });
});
