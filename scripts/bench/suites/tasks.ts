import { join } from "node:path";
import { bundlePath } from "../../../driver/paths";
import { TASK_NODE_FLAGS } from "../../../lib/task/memory";
import { Setting } from "../../../lib/task/settings";
import { noteComparison, toBaseline } from "../baseline";
import { type Bench, complain, passes, type Suite, scaled, withFolder } from "../bench";
import { provideGraph } from "../graphs";
import { agree, countRows, digestLabels } from "../labels";
import { type Invocation, measure } from "../measure";
import { COST_HEADS, checkLabels, costCells, type Entrant, LABELS, race } from "../race";
import { abbreviate, formatFigure, formatMiB, printHead, printRow } from "../table";

const HUB_DEGREES: number[] = [1e4, 1e5, 1e6, 20e6];

function runTask(name: string, stdin: string, stdout: string, env?: Record<string, string>): Invocation {
  return { argv: [process.execPath, ...TASK_NODE_FLAGS, bundlePath(name)], stdin, stdout, env };
}

function sortInPlace(file: string): Invocation {
  return { argv: ["sort", "-S", "1G", "-o", file, file], env: { LC_ALL: "C" } };
}

/** One pass through all of `auto` by hand, with one task for each phase. */
async function rateTasks(file: string, tableNodes: number, folder: string, bench: Bench): Promise<void> {
  const env = { [Setting.tableNodes]: String(tableNodes) };
  const perform = (command: Invocation): Promise<unknown> => measure(command, folder, bench);
  async function rate(task: string, input: string, output: string, more?: Record<string, string>): Promise<void> {
    const command = runTask(task, input, output, { ...env, ...more });
    const other = toBaseline({ ...command, stdout: "baseline" }, bench);
    const cost = await measure(command, folder, bench);
    if (other) noteComparison(task, cost, await measure(other, folder, bench));
    const { seconds, resident } = cost;
    const rows = countRows(input === file ? file : join(folder, input));
    printRow(task, rows, formatFigure(seconds), formatMiB(resident), formatFigure(rows / seconds / 1e6));
  }
  async function rateJob(name: string, input: string, output: string): Promise<void> {
    await rate(`${name}-mapper`, input, "shuffle");
    await perform(sortInPlace("shuffle"));
    await rate(`${name}-reducer`, "shuffle", output);
  }

  printHead(["Task"], ["Rows read", "Seconds", "Peak MiB", "Million rows a second"]);
  await rate("contract-mapper", file, "contracted");
  await rateJob("auto-small-star", "contracted", "small");
  await rateJob("auto-large-star", "small", "large");
  await perform(runTask("contract-mapper", "large", "live"));
  await rate("finish-reducer", "live", "finished", { [Setting.round]: "1" });
  await perform({ argv: ["cat", "small", "large", "finished"], stdout: "settled" });
  await rateJob("resolve", "settled", LABELS);
  await perform(runTask("finish-reducer", file, "expected"));
  if (!agree(checkLabels(folder), digestLabels(join(folder, "expected")))) complain("the tasks gave wrong components");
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
  const edges = scaled(5e6, bench);
  if (passes(`${abbreviate(edges)} edges`, bench.graph)) {
    const file = await provideGraph(`random --nodes ${Math.ceil(edges / 2) + 1} --edges ${edges} --ids int64`, bench);
    await withFolder(bench, (folder) => rateTasks(file, Math.ceil(edges / 5) + 2, folder, bench));
  }
  printHead(["Task"], ["Neighbours of one node", "Rows written", ...COST_HEADS]);
  for (const degree of HUB_DEGREES.map((count) => scaled(count, bench))) {
    if (!passes(`${abbreviate(degree)} neighbours`, bench.graph)) continue;
    await withFolder(bench, (folder) => compareReducers(degree, folder, bench));
  }
}

export const tasks: Suite = {
  about:
    "Single tasks, from file to file. Those of `auto` get a random graph of 64-bit IDs, with 2 edges a node and " +
    "tables that hold two fifths of the nodes. CCF's two reducers get one hub.",
  run,
};
