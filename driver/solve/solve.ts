// Chooses how a graph is solved: in this process's memory if it can be, and otherwise by jobs.

import { countOf } from "../../lib/base/text";
import type { Answer } from "../algorithms/answer";
import { localMemoryOf, type RunConfig, tableNodesOf } from "../base/config";
import type { Context } from "../base/log";
import { secondsSince } from "../base/summary";
import { openReader } from "../input/reader";
import type { JobChain } from "../jobs/chain";
import type { PriorLabels } from "../labels/prior";
import { findChangesInTable } from "./in-memory/changes";
import { labelTable } from "./in-memory/label-table";
import { Solver } from "./in-memory/solver";
import { collectGarbage, spill } from "./in-memory/spill";
import type { Solution } from "./solution";

export async function solve(config: RunConfig, context: Context, prior: PriorLabels = {}): Promise<Solution> {
  const isInProcess = config.algorithm === "auto" && config.runner === "local";
  return (isInProcess ? solveInProcess : (await import("./by-jobs")).solveByJobs)(config, context, prior);
}

async function solveInProcess(config: RunConfig, context: Context, prior: PriorLabels): Promise<Solution> {
  const started = performance.now();
  const reader = await openReader(config.inputs, config, context, prior.parts);
  let solver: Solver | undefined;

  async function close(): Promise<void> {
    await solver?.close();
    solver = undefined;
    await reader.close();
  }

  /** Writes the full table and the rest of the input as contracted pairs, frees the table, and solves those by jobs. */
  async function goOnInRounds(chain: JobChain): Promise<Answer> {
    const { localLimit } = config;
    const limit = localLimit === undefined ? "--memory" : `a --local-limit of ${countOf(localLimit, "pair")}`;
    context.log.notice(`the graph does not fit in ${limit}, so it is solved in rounds, on disk.`);
    const { dataset, nodes, totals, seconds } = await chain.work.step("contract", async (path) => ({
      ...(await spill(solver as Solver, config.order, path)),
      totals: reader.finish(),
      seconds: secondsSince(started),
    }));
    await close();
    collectGarbage();
    chain.totals = totals;
    const job = { name: "contract", iteration: 0, seconds, reducers: 0, shuffledRecords: 0 };
    chain.jobs.push({ ...job, outputRecords: dataset.rows, livePairs: dataset.rows });
    return (await import("../algorithms/auto")).solveContracted(chain, [dataset], nodes);
  }

  try {
    const limits = { memory: localMemoryOf(config), tableNodes: tableNodesOf(config), graphBytes: prior.graphBytes };
    solver = new Solver(reader, limits, context);
    if (!(await solver.fill())) {
      return await (await import("./by-jobs")).solveByJobs(config, context, prior, goOnInRounds);
    }
    const totals = reader.finish();
    const { census, labels } = labelTable(solver, config, context);
    const { table } = solver;
    const outputRecords = census.histogram.reduce((sum, [size, count]) => sum + size * count, 0);
    const job = { name: "in-memory", iteration: 1, seconds: secondsSince(started), reducers: 0, shuffledRecords: 0 };
    const findChanges: Solution["findChanges"] = async (earlier) => findChangesInTable(table, earlier, context);
    return { census, totals, iterations: 1, jobs: [{ ...job, outputRecords }], labels, findChanges, close };
  } catch (error) {
    await close();
    throw error;
  }
}
