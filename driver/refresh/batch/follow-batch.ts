// A refresh that holds only the new files' IDs. Three passes over the last labels find those IDs' components, count
// the members of the ones that change, and write the next generation.

import { MiB } from "../../../lib/base/bytes";
import { selectIds } from "../../../lib/generation/id-search";
import type { Tally } from "../../../lib/generation/tables";
import { ABSENT } from "../../../lib/graph/dictionary";
import { makeConfig, type RunConfig } from "../../base/config";
import { childOf } from "../../base/locations";
import { type Context, type Log, recordNotices } from "../../base/log";
import { guessTextBytes } from "../../input/blocks";
import { readPairs } from "../../input/read-pairs";
import { hasGiant, noteGiant } from "../../run/giant";
import { summarize } from "../../run/label";
import { describePass } from "../../solve/solution";
import { VALUES } from "../../storage/store";
import { applyDifference, completeTally } from "../apply";
import type { Draft, DraftOptions, Refresh } from "../draft";
import { seedEntities } from "../entities/seed";
import type { Generation } from "../manifest";
import { Passes } from "../passes/passes";
import {
  createNumbers,
  type Difference,
  limitPatch,
  measureOld,
  type PatchLimits,
  toPatch,
  unlessTooLarge,
} from "../patch";
import type { StoredTable } from "../stored-table";
import { BatchGraph, type Merges } from "./batch-graph";
import { recallCensus, updateCensus } from "./census";

/** One thread links a batch. Beyond these shares of the stored bytes and rows, the solver's threads are done sooner. */
const MOST_BYTES_SHARE: number = 1 / 12;
const MOST_IDS_SHARE: number = 1 / 3;
/** A batch within these sizes is always tried, since it takes only a moment either way. */
const SMALL_BYTES: number = 4 * MiB;
const FEW_IDS: number = 2 ** 18;

/** Undefined if the batch is not worth trying. */
function limitBatch(
  { sources }: Refresh,
  { known }: DraftOptions,
  config: RunConfig,
  tables: StoredTable[],
): PatchLimits | undefined {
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

/** `tables` are the labels, and then any values. */
async function findDifference(graph: BatchGraph, passes: Passes, tables: StoredTable[]): Promise<Difference & Merges> {
  const { ids } = graph;
  const spec = { kind: "find", cell: "node", ids: selectIds(ids) } as const;
  for (const table of ids.count > 0 ? tables : []) await passes.collect(table, spec, (block) => graph.addRows(block));
  const merges = graph.solve(passes.config.order, tables.length > 1);
  const { targets } = merges;
  const old = await measureOld(passes, tables[0], ids, targets);
  return {
    ...merges,
    ids,
    old,
    moves: createNumbers(0),
    forEachOverlap(visit): void {
      for (let id = 0; id < targets.length; id++) if (targets[id] !== ABSENT) visit(id, targets[id], old.sizes[id]);
    },
  };
}

async function rewriteValues(
  passes: Passes,
  values: StoredTable,
  difference: Difference & Merges,
  draft: string,
): Promise<Tally> {
  const spec = { kind: "rewrite", ...toPatch(difference), added: difference.addedValues } as const;
  return completeTally(await passes.write(values, spec, { labels: childOf(draft, VALUES) }), values);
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
    const difference = await findDifference(graph, passes, tables);
    const census = before && updateCensus(before, difference, config.order);
    // If a component is too large, only the solver can tell the user which IDs join it.
    if (census === undefined || hasGiant(census, config)) return undefined;
    release();
    noteGiant(census, config, context.log);
    const seed = refresh.plan.hasEntities ? seedEntities(refresh, census) : undefined;
    const written = await applyDifference(passes, previous, difference, seed, options.output);
    const valueTally = values && (await rewriteValues(passes, values, difference, options.output));
    let relabelled = 0;
    difference.forEachOverlap((oldLabel, label, shared): void => {
      if (label !== oldLabel) relabelled += shared;
    });
    const jobs = passes.usesJobs ? passes.jobs : [describePass("batch", census, started)];
    const solved = { census, iterations: 1, totals, jobs };
    return {
      summary: summarize({ config, notices, started }, solved),
      census,
      changes: { added: difference.added.length / 2, removed: 0, relabelled },
      ...written,
      values: valueTally,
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
