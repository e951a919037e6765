// How the input reaches the first job: staged by the driver, or read in place at Hadoop URIs.

import { once } from "node:events";
import { PassThrough } from "node:stream";
import type { BlockTotals } from "../../lib/blocks/block";
import { EdgeBlocks } from "../../lib/blocks/edge-blocks";
import { PairBatch } from "../../lib/ids/pair-batch";
import { RowWriter } from "../../lib/rows/row-writer";
import type { Volume } from "../../lib/rows/volume";
import { SplitCounter } from "../../lib/task/split";
import type { RunConfig } from "../base/config";
import { isDeferred } from "../base/input-options";
import { childOf } from "../base/locations";
import type { ReadTotals } from "../input/messages";
import { readPairs } from "../input/read-pairs";
import { planRemoteInput } from "../input/remote";
import type { PriorLabels } from "../labels/prior";
import type { Dataset, RawInput } from "../runners/runner";
import { partName } from "../storage/store";
import type { JobChain, RawSource } from "./chain";
import { readInputNotes } from "./notes";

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

/** Only the mappers of `auto` read blocks, and not those that stand before it. */
export function takesBlocks(config: RunConfig): boolean {
  return config.algorithm === "auto" && !isDeferred(config);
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

export async function openJobInput(
  chain: JobChain,
  { labels, values, parts, hasEntities }: PriorLabels,
): Promise<JobInput> {
  const { config, context, work, runner } = chain;
  const earlier = parts?.some(runner.readsInPlace) ? labels : undefined;
  const plainFiles = earlier ? undefined : parts;
  const datasets = earlier ? [earlier, values ?? []].flat() : [];
  // The mappers of the other algorithms take only two cells.
  if (earlier && hasEntities && config.algorithm !== "auto")
    datasets[0] = (await chain.run({ name: "copy", inputs: [earlier], mapper: "copy-mapper" })).output;
  const remote = readsInPlace(chain)
    ? await planRemoteInput(config.inputs, config, context, runner.ship, (raw) => readFooter(chain, raw))
    : undefined;
  const fill: Fill<Partial<BlockTotals> & { totals: ReadTotals }> = async (out, afterBlock) => {
    const blocks = takesBlocks(config) ? new EdgeBlocks(out) : undefined;
    const add = (batch: PairBatch): void => (blocks ? blocks.add(batch) : out.pairs(batch));
    const extra = new PairBatch(add);
    const ofRest = await remote?.readRest?.(extra, afterBlock);
    extra.flush();
    const totals = await readPairs(remote ? [] : config.inputs, remote ? {} : config, context, add, {
      plainFiles,
      afterBlock,
    });
    blocks?.flush();
    return { ...blocks?.totals, totals: ofRest ?? totals };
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
  if (remote?.raw.files.length !== 0) return { inPlace: remote, datasets };
  chain.totals = await remote.settle({}, async () => []);
  return { datasets };
}

/** The whole input as datasets of plain pairs. */
export async function readSource(chain: JobChain, { inPlace, datasets }: JobInput): Promise<Dataset[]> {
  if (inPlace === undefined) return datasets;
  const { output } = await chain.run({ name: "read", inputs: inPlace, mapper: "pairs-mapper" });
  return [...datasets, output];
}
