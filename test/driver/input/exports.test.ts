// Each tool's layout at several sizes and in several orders: the pairs are right, or a message says how to get them.
import { expect, test } from "vitest";
import { listOffers } from "../../support/advice";
import { read } from "../../support/read";
import { DOUBTFUL } from "./exports/doubtful";
import { SURE } from "./exports/sure";
import { IDS, valuesOf } from "./exports/values";

const scatter = (n) => Math.imul(n + 1, 0x2c1b3c6d) >>> 12;
const GRAPHS = {
  "three rows": [
    [0, 1],
    [1, 2],
    [3, 4],
  ],
  "a few stars, sorted": Array.from({ length: 60 }, (_, i) => [Math.floor(i / 12), 5 + i]),
  "pairs with nothing in common": Array.from({ length: 30 }, (_, i) => [(i * 7) % 30, 30 + ((i * 11) % 30)]),
  "more than the sample": Array.from({ length: 1100 }, (_, i) => [scatter(i) % 900, (scatter(i) % 900) + 1 + (i % 50)]),
};

function writeFile([, name, kind, above, row, below], edges) {
  const id = IDS[kind];
  const lines = edges.map(([a, b], i) => {
    const values = { A: id(a), B: id(b), ...valuesOf(i, a, b) };
    return row.replace(/\{([A-Z]+)\}|\b([AB])\b/g, (_, value, side) => values[value ?? side]);
  });
  const files = {
    [`in/${name}`]: `${[above || [], lines, below?.replace("{COUNT}", edges.length) ?? []].flat().join("\n")}\n`,
  };
  return { files, pairs: edges.map(([a, b]) => `${id(a)}\t${id(b)}`).join("\n") };
}

const attempt = (files, options) =>
  read(files, options).then(
    ({ pairs, warnings }) => ({ pairs: pairs.join("\n"), said: warnings }),
    (error) => ({ pairs: "", said: error.exitCode === 3 ? error.message : error.stack }),
  );

test.for(SURE)("reads %s", async (layout) => {
  for (const [graph, edges] of Object.entries(GRAPHS)) {
    const { files, pairs } = writeFile(layout, edges);
    // Whether two tables share a numbering is no question of layout.
    const found = await attempt(files, { accept: ["numbering"] });
    expect.soft(found.said, graph).toBe("");
    expect.soft(found.pairs === pairs, `${graph}: ${found.pairs.slice(0, 60)}`).toBe(true);
  }
});

/** Whether some way of following the advice, in up to `steps` steps, ends with the right pairs. */
async function isMended(file, options, steps) {
  const found = await attempt(file.files, options);
  if (found.said === "") return found.pairs === file.pairs;
  const { others, confirmations } = listOffers(found.said);
  for (const offer of steps > 0 ? [...others, ...confirmations] : []) {
    if (await isMended(file, { ...options, ...offer }, steps - 1)) return true;
  }
  return false;
}

test.for(DOUBTFUL)("reads %s, or says how to", async (layout) => {
  for (const [graph, edges] of Object.entries(GRAPHS)) {
    const file = writeFile(layout, edges);
    const { said, pairs } = await attempt(file.files);
    expect.soft(await isMended(file, {}, 2), `${graph}: ${said || pairs.slice(0, 60)}`).toBe(true);
  }
});
