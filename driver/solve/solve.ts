// Chooses how a graph is solved: in this process's memory if it can be, and otherwise by jobs.

import { localMemoryOf, type RunConfig, tableNodesOf } from "../base/config";
import type { Context } from "../base/log";
import { type JobSummary, secondsSince } from "../base/summary";
import { openReader, type ReadTotals } from "../input/reader";
import { labelInMemory } from "./in-memory/result";
import { planSnapshot } from "./in-memory/snapshot";
import { Solver } from "./in-memory/solver";
import type { Extras, Labels } from "./solution";

export interface Solution {
  labels: Labels;
  totals: ReadTotals;
  iterations: number;
  jobs: JobSummary[];
}

/** A solver whose table is full, with the rest of its input unread. `release` ends it, and lets go of its memory. */
export interface Outgrown {
  solver: Solver | undefined;
  finish(): ReadTotals;
  release(): Promise<void>;
  started: number;
}

/** Solves the graph, and keeps what holds the labels open while `use` runs. */
export async function solve<T>(
  config: RunConfig,
  extras: Extras,
  context: Context,
  use: (solution: Solution) => Promise<T>,
): Promise<T> {
  const byJobs = async (outgrown?: Outgrown): Promise<T> =>
    (await import("./by-jobs")).solveByJobs(config, extras, context, use, outgrown);
  if (config.algorithm !== "auto" || config.runner !== "local") return byJobs();

  const started = performance.now();
  const reader = await openReader(config.inputs, config, context, extras.plainFiles);
  const state: Outgrown = {
    solver: undefined,
    started,
    finish: () => reader.finish(),
    async release(): Promise<void> {
      await state.solver?.close();
      state.solver = undefined;
    },
  };
  try {
    const limits = { memory: localMemoryOf(config), tableNodes: tableNodesOf(config), graphBytes: extras.graphBytes };
    state.solver = new Solver(reader, limits, context, planSnapshot(extras.plainNodes, config.order, limits.memory));
    if (!(await state.solver.fill())) return await byJobs(state);
    const totals = reader.finish();
    const labels = labelInMemory(state.solver, config, extras, context);
    const outputRecords = labels.census.histogram.reduce((sum, [size, count]) => sum + size * count, 0);
    const job = { name: "in-memory", iteration: 1, seconds: secondsSince(started), reducers: 0, shuffledRecords: 0 };
    return await use({ labels, totals, iterations: 1, jobs: [{ ...job, outputRecords }] });
  } finally {
    await state.release();
    await reader.close();
  }
}
