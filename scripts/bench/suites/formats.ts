import { type Bench, passes, type Suite } from "../bench";
import { provideFiltered, provideGraph, RMAT } from "../graphs";
import type { LabelDigest } from "../labels";
import { COST_HEADS, checkLabels, costCells, type Entrant, enterCcf, race } from "../race";
import { formatRatio, printHead, printRow } from "../table";

const TO_CSV = 'BEGIN { print "\\"source\\",\\"target\\"" } { print "\\"" $1 "\\",\\"" $2 "\\"" }';

/** Other IDs leave only the sizes to compare. */
function checkSizes(folder: string): LabelDigest {
  return { ...checkLabels(folder), members: undefined, names: undefined };
}

async function run(bench: Bench): Promise<void> {
  const recipe = RMAT.medium(bench);
  const dense = enterCcf("dense integers", await provideGraph(recipe, bench));
  const entrants: Entrant[] = [dense];
  const filters: [string, string, string[]][] = [
    ["quoted CSV with a header", "csv", ["awk", TO_CSV]],
    ["gzip", "gz", ["gzip"]],
  ];
  for (const [name, ending, argv] of filters.filter(([name]) => passes(name, bench.graph))) {
    entrants.push(enterCcf(name, await provideFiltered(recipe, ending, argv, bench)));
  }
  const forms = Object.entries({ "sparse 64-bit integers": "int64", "32-byte strings": "hex", UUIDs: "uuid" });
  for (const [name, form] of forms.filter(([name]) => passes(name, bench.graph))) {
    entrants.push({ ...enterCcf(name, await provideGraph(`${recipe} --ids ${form}`, bench)), check: checkSizes });
  }
  const results = await race(entrants, bench);
  const base = results.find(({ name }) => name === dense.name)?.seconds;
  printHead(["Input"], ["Edges", ...COST_HEADS, "Time against dense"]);
  for (const result of results) {
    printRow(result.name, result.summary?.edges, ...costCells(result), formatRatio(result.seconds, base));
  }
}

export const formats: Suite = { about: "The same R-MAT edges, written in several ways.", run };
