// A refresh that holds only the new files' IDs. Three passes over the last labels find those IDs' components, count
// the members of the ones that change, and write the next generation.

import { MiB } from "../../../lib/base/bytes";
import { makeConfig, type RunConfig } from "../../base/config";
import { type Context, type Log, recordNotices } from "../../base/log";
import { guessTextBytes } from "../../input/blocks";
import { readPairs } from "../../input/read-pairs";
import { hasGiant, noteGiant } from "../../run/giant";
import { summarize } from "../../run/label";
import { describePass } from "../../solve/solution";
import type { Draft, DraftOptions, Refresh } from "../draft";
import { describeRecipe } from "../entities/key";
import type { Generation } from "../manifest";
import { Passes } from "../passes/passes";
import type { StoredTable } from "../stored-table";
import { BatchGraph } from "./batch-graph";
import { recallCensus, updateCensus } from "./census";
import { applyDifference, findDifference, forEachTouched } from "./difference";
import { limitPatch, type PatchLimits, unlessTooLarge } from "./patch";

/** One thread links a batch. Beyond these shares of the stored bytes and rows, the solver's threads are done sooner. */
const MOST_BYTES_SHARE: number = 1 / 12;
const MOST_IDS_SHARE: number = 1 / 3;
/** A batch within these sizes is always tried, since it takes only a moment either way. */
const SMALL_BYTES: number = 4 * MiB;
const FEW_IDS: number = 2 ** 18;

/** Undefined if the batch is not worth trying. */
function limitBatch(
  { sources, plan }: Refresh,
  { known }: DraftOptions,
  config: RunConfig,
  tables: StoredTable[],
): PatchLimits | undefined {
  // The first entities of a state change every row.
  if (plan.hasEntities && !plan.previous?.tables) return undefined;
  // The first thread or mapper of a pass writes the new rows, and an empty table would have none.
  if (config.algorithm !== "auto" || tables.some(({ rows }) => rows === 0)) return undefined;
  const isKnown = new Set(known);
  const bytes = sources.inputs.reduce((sum, file) => sum + (isKnown.has(file.path) ? 0 : guessTextBytes(file)), 0);
  const limits = limitPatch(config);
  const total = (name: "rows" | "bytes"): number => tables.reduce((sum, table) => sum + table[name], 0);
  // On a cluster, any batch that fits costs less than a shuffle.
  if (config.runner !== "local") return bytes <= 4 * limits.bytes ? limits : undefined;
  if (bytes > Math.max(SMALL_BYTES, MOST_BYTES_SHARE * total("bytes"))) return undefined;
  return { ...limits, ids: Math.min(limits.ids, Math.max(FEW_IDS, MOST_IDS_SHARE * total("rows"))) };
}

/** Holds messages back until `release`, since a batch that turns out too large is read again. */
function holdMessages({ log, signal }: Context): { context: Context; notices: string[]; release(): void } {
  let held: (() => void)[] | undefined = [];
  const hold =
    (print: Log["notice"]): Log["notice"] =>
    (message): void => {
      if (held) held.push(() => print(message));
      else print(message);
    };
  return {
    ...recordNotices({ signal, log: { ...log, notice: hold(log.notice), warn: hold(log.warn) } }),
    release(): void {
      for (const print of held ?? []) print();
      held = undefined;
    },
  };
}

/** Makes the output folder. Undefined, with nothing made and nothing said, if the solver must take the batch. */
export async function followBatch(
  refresh: Refresh,
  previous: Generation,
  options: DraftOptions,
  outer: Context,
): Promise<Draft | undefined> {
  const started = performance.now();
  const { context, notices, release } = holdMessages(outer);
  const config = makeConfig(options, context.log);
  const { labels, values } = previous;
  const tables = values ? [labels, values] : [labels];
  const limits = limitBatch(refresh, options, config, tables);
  const before = recallCensus(previous);
  if (before === undefined || limits === undefined) return undefined;
  const passes = new Passes(refresh.state.store, config, { labels }, context);

  async function follow(graph: BatchGraph): Promise<Draft | undefined> {
    const totals = await readPairs(config.inputs, config, context, (pairs) => graph.addPairs(pairs));
    const difference = await findDifference(graph, passes, previous);
    const census = before && updateCensus(before, difference, config.order);
    // If a component is too large, only the solver can tell the user which IDs join it.
    if (census === undefined || hasGiant(census, config)) return undefined;
    release();
    noteGiant(census, config, context.log);
    const written = await applyDifference(
      passes,
      previous,
      difference,
      describeRecipe(refresh, census),
      options.output,
    );
    let relabelled = 0;
    forEachTouched(difference, (oldLabel, label, shared): void => {
      if (label !== oldLabel) relabelled += shared;
    });
    const jobs = passes.usesJobs ? passes.jobs : [describePass("batch", census, started)];
    const solved = { census, iterations: 1, totals, jobs };
    return {
      summary: summarize({ config, notices, started }, solved),
      census,
      changes: { added: difference.added.length / 2, removed: 0, relabelled },
      ...written,
    };
  }

  try {
    const made = await unlessTooLarge(follow(new BatchGraph(limits)));
    await passes.close();
    return made;
  } catch (error) {
    release();
    await passes.close(error);
    throw error;
  }
}
