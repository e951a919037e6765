// A refresh that holds only the new files' IDs. Three passes over the last labels find those IDs' components, count
// the members of the ones that change, and write the next generation.
import { MiB } from "../../../lib/base/bytes";
import { ABSENT } from "../../../lib/generation/id-index";
import { makeConfig, type RunConfig } from "../../base/config";
import type { Context, Log } from "../../base/log";
import { guessTextBytes } from "../../input/blocks";
import { scanPairs } from "../../input/read-pairs";
import { checkComponentSize, summarize } from "../../run/label";
import { describePass } from "../../solve/solution";
import { applyDifference } from "../apply";
import type { Draft, DraftOptions, Refresh } from "../draft";
import { seedEntities } from "../entities/seed";
import type { Generation } from "../manifest";
import { Passes } from "../passes/passes";
import { createNumbers, type Difference, limitPatch, measureOld, unlessTooLarge } from "../patch";
import type { StoredTable } from "../stored-table";
import { BatchGraph } from "./batch-graph";
import { recallCensus, updateCensus } from "./census";

/** One thread reads a batch. Beyond this share of the labels' size, the solver's threads are done sooner. */
const MOST_SHARE: number = 1 / 4;
/** Up to here, either way takes a moment. */
const SMALL_BYTES: number = 4 * MiB;

function isWorthTrying(
  { sources }: Refresh,
  { known }: DraftOptions,
  config: RunConfig,
  earlier: StoredTable,
): boolean {
  const isKnown = new Set(known);
  const bytes = sources.inputs.reduce((sum, file) => sum + (isKnown.has(file.path) ? 0 : guessTextBytes(file)), 0);
  const most = Math.max(SMALL_BYTES, Math.min(MOST_SHARE * earlier.bytes, 4 * limitPatch(config).bytes));
  // The new rows are written by whoever reads the first old ones.
  return config.algorithm === "auto" && config.linkOn === undefined && earlier.rows > 0 && bytes <= most;
}

/** Holds messages back until `release`, since a batch that turns out too large is read again. */
function holdMessages({ log, signal }: Context): { context: Context; notices: string[]; release(): void } {
  const notices: string[] = [];
  let held: (() => void)[] | undefined = [];
  const hold =
    (print: Log["notice"]): Log["notice"] =>
    (message): void => {
      notices.push(message);
      if (held) held.push(() => print(message));
      else print(message);
    };
  return {
    context: { signal, log: { notice: hold(log.notice), warn: hold(log.warn), progress: log.progress } },
    notices,
    release(): void {
      for (const print of held ?? []) print();
      held = undefined;
    },
  };
}

async function findDifference(graph: BatchGraph, passes: Passes, earlier: StoredTable): Promise<Difference> {
  const { ids } = graph;
  if (ids.count > 0) {
    const spec = { kind: "find", cell: "node", ids: ids.select(() => true) } as const;
    await passes.collect(earlier, spec, (block) => graph.addRows(block));
  }
  const merges = graph.solve(passes.config.order);
  const { targets } = merges;
  const old = await measureOld(passes, earlier, ids, targets);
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
  const earlier = previous.labels;
  const before = recallCensus(previous);
  if (before === undefined || !isWorthTrying(refresh, options, config, earlier)) return undefined;
  const passes = new Passes(refresh.state.store, config, { labels: earlier }, context);

  async function follow(): Promise<Draft | undefined> {
    const graph = new BatchGraph(limitPatch(config));
    const totals = await scanPairs(config.inputs, config, context, (pairs) => graph.addPairs(pairs));
    const difference = await findDifference(graph, passes, earlier);
    const census = before && updateCensus(before, difference, config.order);
    if (census === undefined) return undefined;
    release();
    checkComponentSize(census, config.maxComponentSize);
    const seed = refresh.plan.hasEntities ? seedEntities(refresh, census) : undefined;
    const entities = await applyDifference(passes, previous, difference, seed, options.output);
    let relabelled = 0;
    difference.forEachOverlap((oldLabel, label, shared): void => {
      if (label !== oldLabel) relabelled += shared;
    });
    const pass = describePass("batch", census, started);
    const solved = { ...pass, totals, jobs: passes.usesJobs ? passes.jobs : pass.jobs };
    return {
      summary: summarize({ config, notices, started }, solved),
      census,
      changes: { added: difference.added.length / 2, removed: 0, relabelled },
      entities,
    };
  }

  try {
    const made = await unlessTooLarge(follow());
    await passes.close();
    return made;
  } catch (error) {
    release();
    await passes.close(error);
    throw error;
  }
}
