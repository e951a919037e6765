// How the input reaches the first job: staged by the driver, or read in place at Hadoop URIs.

import { once } from "node:events";
import { PassThrough } from "node:stream";
import type { Block } from "../../lib/blocks/block";
import { Graph } from "../../lib/blocks/kinds";
import { BlockTotals } from "../../lib/blocks/line";
import { EDGE_KINDS, openPairs } from "../../lib/blocks/pairs";
import { RowWriter } from "../../lib/rows/row-writer";
import type { Volume } from "../../lib/rows/volume";
import { copy, only } from "../../lib/steps/engine";
import { writeLines } from "../../lib/steps/lines";
import { SplitCounter } from "../../lib/task/split";
import type { RunConfig } from "../base/config";
import { childOf } from "../base/locations";
import type { Context } from "../base/log";
import { unlessStaged } from "../input/in-place";
import type { ReadTotals } from "../input/messages";
import { readPairs } from "../input/read-pairs";
import { planRemoteInput } from "../input/remote";
import { parseRules } from "../input/rule-options";
import type { PriorLabels } from "../labels/prior";
import type { Dataset, RawInput } from "../runners/runner";
import { partName } from "../storage/store";
import type { JobChain, RawSource } from "./chain";
import { holdsBlocks } from "./datasets";
import { readInputNotes } from "./notes";
import { runStepJob, type StepRequest } from "./step-job";

/** The input of an algorithm: either part may be absent. */
export interface JobInput {
  inPlace?: RawSource;
  datasets: Dataset[];
}

/** Writes rows, and awaits `afterBlock` now and then. */
type Fill<T> = (out: RowWriter, afterBlock: () => Promise<void>) => Promise<T>;

/** Gives `consume` the rows that `fill` makes, as fast as it takes them. */
export async function streamRows<T extends object>(
  fill: Fill<T>,
  consume: (pieces: AsyncIterable<Buffer>) => Promise<void>,
): Promise<Volume & T> {
  const stream = new PassThrough();
  const out = new RowWriter((piece) => void stream.write(Buffer.from(piece)));
  const consumed = consume(stream);
  const afterBlock = async (): Promise<void> => {
    if (stream.writableNeedDrain || stream.destroyed)
      await Promise.race([consumed, once(stream, "drain").catch(() => consumed)]);
  };
  // Whichever side fails first stops the other, and its error is the one that counts.
  stream.on("error", (): void => {});
  consumed.catch((): void => void stream.destroy());
  try {
    const result = await fill(out, afterBlock);
    out.flush();
    stream.end();
    await consumed;
    return { rows: out.rows, bytes: out.bytes, ...result };
  } catch (error) {
    stream.destroy(error as Error);
    await consumed.catch((): void => {});
    throw error;
  }
}

export function readsInPlace({ runner, config }: JobChain): boolean {
  return config.inputs.every(runner.readsInPlace);
}

async function readFooter(chain: JobChain, raw: RawInput): Promise<object[]> {
  const inputs: RawSource = { raw, settle: async (): Promise<ReadTotals> => chain.totals };
  // A large file with no rows is followed by another.
  const name = chain.jobs.length === 0 ? "footer" : `footer-${chain.jobs.length + 1}`;
  const { output, notes } = await chain.run({ name, inputs, mapper: "footer-mapper" });
  return readInputNotes(chain.runner.store, output, false, { [SplitCounter.notes]: notes });
}

/** What the user's input is read for. */
export interface InputUse {
  /** The earlier labels that stand in for part of it. */
  prior: PriorLabels;
  /** Whether what the driver stages is to be plain rows, for a classic algorithm, and not blocks. */
  asRows: boolean;
  options: RunConfig;
  context: Context;
}

export async function openJobInput(chain: JobChain, { prior, asRows, options, context }: InputUse): Promise<JobInput> {
  const { work, runner } = chain;
  const { labels, values, parts, hasEntities } = prior;
  const holds = options.thresholds || parseRules(options)?.bestScore ? Graph.scoredEdge : Graph.edge;
  const earlier = parts?.some(runner.readsInPlace) ? labels : undefined;
  const plainFiles = earlier ? undefined : parts;
  // The classic mappers take only two cells, so rows with entities must pass a step first.
  const datasets = earlier ? [{ ...earlier, maps: hasEntities ? [only(EDGE_KINDS)] : [] }, values ?? []].flat() : [];
  const remote = readsInPlace(chain)
    ? await unlessStaged(
        planRemoteInput(options.inputs, options, context, runner.ship, (raw) => readFooter(chain, raw)),
        context.log,
      )
    : undefined;
  const fill: Fill<Partial<BlockTotals> & { totals: ReadTotals }> = async (out, afterBlock) => {
    const blocks = new BlockTotals();
    const { batch, flush } = openPairs(writeLines(out, { asRows }, blocks), holds);
    const ofRest = await remote?.readRest?.(batch, afterBlock);
    const extras = { plainFiles, afterBlock };
    const totals = await readPairs(remote ? [] : options.inputs, remote ? {} : options, context, batch, extras);
    flush();
    return { ...(asRows ? {} : blocks), totals: ofRest ?? totals };
  };
  if (remote === undefined || remote.readRest || plainFiles?.length) {
    const { totals, ...staged } = await work.step("stage", async (path) => {
      const part = childOf(path, partName(0));
      return { path, ...(await streamRows(fill, (pieces) => runner.store.write(part, pieces))) };
    });
    chain.totals = totals;
    if (remote?.readRest) remote.ofRest = totals;
    datasets.push({ kind: "dataset", ...staged });
  }
  if (remote?.raw.files.length !== 0) return { inPlace: remote && Object.assign(remote, { holds }), datasets };
  chain.totals = await remote.settle({}, async () => []);
  return { datasets };
}

/** Writes some blocks where jobs can read them. */
export async function stageBlocks({ work, runner }: JobChain, name: string, blocks: Block[]): Promise<Dataset> {
  const fill: Fill<BlockTotals> = async (out, afterBlock) => {
    const totals = new BlockTotals();
    const lines = writeLines(out, {}, totals);
    for (const block of blocks) {
      lines.take(block);
      await afterBlock();
    }
    return totals;
  };
  return work.step(name, async (path): Promise<Dataset> => {
    const written = await streamRows(fill, (pieces) => runner.store.write(childOf(path, partName(0)), pieces));
    return { kind: "dataset", path, ...written };
  });
}

/** Runs a map-only job that writes its input's records as they are after their steps. */
export async function copyRecords(
  chain: JobChain,
  request: Pick<StepRequest, "name" | "inputs" | "asRows" | "into">,
): Promise<Dataset> {
  return (await runStepJob(chain, { ...request, step: copy() })).output;
}

/** The whole input as datasets of plain pairs. */
export async function readSource(chain: JobChain, { inPlace, datasets }: JobInput): Promise<Dataset[]> {
  const isPlain = (dataset: Dataset): boolean => !holdsBlocks(dataset) && !dataset.maps?.length;
  const plain = datasets.filter(isPlain);
  const others = datasets.filter((dataset) => !isPlain(dataset) && dataset.rows > 0);
  if (others.length > 0) plain.push(await copyRecords(chain, { name: "pairs", inputs: others, asRows: true }));
  if (inPlace) plain.push(await copyRecords(chain, { name: "read", inputs: inPlace, asRows: true }));
  return plain;
}
