// Chooses how a graph is solved: in this process's memory if it can be, and otherwise on disk or by jobs.

import { tmpdir } from "node:os";
import { MiB } from "../../lib/base/bytes";
import { reserveTable } from "../../lib/graph/table-memory";
import { localMemoryOf, type RunConfig, tableNodesOf } from "../base/config";
import { isDeferred } from "../base/input-options";
import type { Context } from "../base/log";
import type { Reader } from "../input/blocks";
import { openReader } from "../input/reader";
import type { PriorLabels } from "../labels/prior";
import { solveByJobs } from "./by-jobs";
import { findChangesInTable } from "./in-memory/changes";
import { DeferredTable } from "./in-memory/deferred";
import { countTable, fillTable, labelsOfTable, spillTable, type TablePool, valuesOfTable } from "./in-memory/table";
import { TableThread } from "./in-memory/table-thread";
import { shareMemory } from "./limits";
import type { Overflow } from "./past-memory";
import { solvePastMemory } from "./past-memory";
import { describeCounts, describePass, type Solution } from "./solution";
import { ThreadPool } from "./threads/pool";

/** Of the table's memory, under `--max-degree`: for sets of bits, and for the neighbours of one pass. */
const HUBS_SHARE: number = 1 / 8;
const MOST_SPARE_WORDS: number = 2 ** 27;

export async function solve(config: RunConfig, context: Context, prior: PriorLabels = {}): Promise<Solution> {
  if (config.algorithm !== "auto" || config.runner !== "local") {
    return solveByJobs(config, context, prior);
  }
  const started = performance.now();
  const reader = await openReader(config.inputs, config, context, prior.parts);
  try {
    const result = await solveInMemory(reader, config, context, started);
    if ("census" in result) return result;
    return await solvePastMemory(result, config, context, prior);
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
  const memory = localMemoryOf(config) - (reader.setup.excluded?.bytes ?? 0);
  const { table, disk } = shareMemory(memory, tableNodesOf(config), inputBytes, threadBytes);
  const spareBytes = config.maxDegree === undefined ? 0 : HUBS_SHARE * Math.max(MiB, table.bytes);
  // The only reference to the table, so that closing frees it.
  let pool: TablePool | undefined = new ThreadPool(
    TableThread,
    {
      memory: reserveTable({ ...table, bytes: table.bytes - spareBytes, hasValues: config.linkOn !== undefined }),
      order: config.order,
      setup: reader.setup,
      folder: config.workDir ?? tmpdir(),
    },
    table.threads,
    context,
  );
  let deferred: DeferredTable | undefined;
  const close = async (): Promise<void> => {
    await pool?.close();
    pool?.main.stalled.close();
    deferred?.close();
    pool = deferred = undefined;
  };
  try {
    if (isDeferred(config)) deferred = new DeferredTable(pool, config);
    if (!(await (deferred?.fill(reader) ?? fillTable(pool, reader)))) {
      const spill: Overflow["spill"] = (scratch) => deferred?.spill(scratch) ?? spillTable(pool as TablePool, scratch);
      return { reader, started, limits: disk, spill, close };
    }
    const totals = reader.finish();
    const spareWords = Math.min(MOST_SPARE_WORDS, Math.floor(spareBytes / 8));
    const counts = (await deferred?.link(spareWords)) ?? [{ census: await countTable(pool) }];
    return {
      ...describePass("in-memory", counts[0].census, started),
      ...describeCounts(counts, config),
      totals,
      labels: deferred?.writeColumns() ?? (await labelsOfTable(pool, config)),
      values: valuesOfTable(pool),
      findChanges: async (earlier) => findChangesInTable(pool as TablePool, earlier),
      close,
    };
  } catch (error) {
    await close();
    throw error;
  }
}
