// Chooses how a graph is solved: in this process's memory if it can be, and otherwise on disk or by jobs.
import { CcfError, Exit } from "../../lib/base/errors";
import { reserveTable } from "../../lib/graph/table-memory";
import { localMemoryOf, type RunConfig, tableNodesOf } from "../base/config";
import type { Context } from "../base/log";
import { openReader, type Reader } from "../input/reader";
import type { PriorLabels } from "../labels/prior";
import { findChangesInTable } from "./in-memory/changes";
import { countTable, fillTable, labelsOfTable, spillTable, type TablePool, valuesOfTable } from "./in-memory/table";
import { TableThread } from "./in-memory/table-thread";
import { shareMemory } from "./limits";
import type { Overflow } from "./past-memory";
import { describePass, type Solution } from "./solution";
import { ThreadPool } from "./threads/pool";

export async function solve(config: RunConfig, context: Context, given?: PriorLabels): Promise<Solution> {
  if (given && config.linkOn !== undefined)
    throw new CcfError(Exit.usage, "ccf refresh does not take --link-on. Use ccf run.");
  const prior = given ?? {};
  if (config.algorithm !== "auto" || config.runner !== "local") {
    return (await import("./by-jobs")).solveByJobs(config, context, prior);
  }
  const started = performance.now();
  const reader = await openReader(config.inputs, config, context, prior.parts);
  try {
    const result = await solveInMemory(reader, config, context, started);
    if ("census" in result) return result;
    return await (await import("./past-memory")).solvePastMemory(result, config, context, prior);
  } finally {
    await reader.close();
  }
}

async function solveInMemory(
  reader: Reader,
  config: RunConfig,
  context: Context,
  started: number,
): Promise<Solution | Overflow> {
  await reader.measure();
  const { inputBytes, threadBytes } = reader;
  const { table, disk } = shareMemory(localMemoryOf(config), tableNodesOf(config), inputBytes, threadBytes);
  // The only reference to the table, so that closing frees it.
  let pool: TablePool | undefined = new ThreadPool(
    TableThread,
    {
      memory: reserveTable({ ...table, hasValues: config.linkOn !== undefined }),
      order: config.order,
      setup: reader.setup,
    },
    table.threads,
    context,
  );
  const close = async (): Promise<void> => {
    await pool?.close();
    pool = undefined;
  };
  try {
    if (!(await fillTable(pool, reader))) {
      return { reader, started, limits: disk, spill: (scratch) => spillTable(pool as TablePool, scratch), close };
    }
    const totals = reader.finish();
    return {
      ...describePass("in-memory", await countTable(pool), started),
      totals,
      labels: await labelsOfTable(pool, config),
      values: valuesOfTable(pool),
      findChanges: async (earlier) => findChangesInTable(pool as TablePool, earlier),
      close,
    };
  } catch (error) {
    await close();
    throw error;
  }
}
