import { join } from "node:path";
import { bundlePath } from "../../../driver/base/paths";
import { listTaskFlags } from "../../../lib/task/memory";
import { type Bench, passes, type Suite, scaled, withFolder } from "../bench";
import { provideGraph } from "../graphs";
import { type Invocation, measure } from "../measure";
import { COST_HEADS, checkLabels, costCells, type Entrant, LABELS, race } from "../race";
import { abbreviate, printHead, printRow } from "../table";

const HUB_DEGREES: number[] = [1e4, 1e5, 1e6, 20e6];

function runTask(name: string, stdin: string, stdout: string): Invocation {
  return { argv: [process.execPath, ...listTaskFlags(), bundlePath(name)], stdin, stdout };
}

function sortInPlace(file: string): Invocation {
  return { argv: ["sort", "-S", "1G", "-o", file, file], env: { LC_ALL: "C" } };
}

async function compareReducers(degree: number, folder: string, bench: Bench): Promise<void> {
  const file = await provideGraph(`hub --nodes ${degree + 1} --shuffle-ids --shuffle-lines`, bench);
  const stdin = join(folder, "neighbours");
  await measure(runTask("iterate-mapper", file, "both-ways"), folder, bench);
  // Of each edge's two records, the first is the hub's.
  await measure({ argv: ["awk", "NR % 2", "both-ways"], stdout: stdin }, folder, bench);
  await measure(sortInPlace(stdin), folder, bench);
  const enter = (name: string): Entrant => ({ name, ...runTask(name, stdin, LABELS), check: checkLabels });
  const names = ["iterate-reducer", "iterate-basic-reducer"].filter((name) => passes(name, bench.peer));
  for (const result of await race(names.map(enter), { ...bench, budget: bench.budget / 3 })) {
    printRow(result.name, degree, result.labels?.nodes, ...costCells(result));
  }
}

async function run(bench: Bench): Promise<void> {
  printHead(["Task"], ["Neighbours of one node", "Rows written", ...COST_HEADS]);
  for (const degree of HUB_DEGREES.map((count) => scaled(count, bench))) {
    if (!passes(`${abbreviate(degree)} neighbours`, bench.graph)) continue;
    await withFolder(bench, (folder) => compareReducers(degree, folder, bench));
  }
}

export const tasks: Suite = {
  about: "The two reducers of CCF on one hub, from file to file.",
  run,
};
