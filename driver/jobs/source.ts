// How the input reaches the first job: staged as plain pairs, or read in place at Hadoop URIs.
import { once } from "node:events";
import { PassThrough } from "node:stream";
import { RowWriter } from "../../lib/rows/row-writer";
import { PairBatch } from "../../lib/table/pair-batch";
import type { Volume } from "../../lib/task/report";
import type { InputOptions } from "../input/options";
import { readPairs } from "../input/read-pairs";
import type { ReadTotals } from "../input/reader";
import { planRemoteInput } from "../input/remote";
import type { Context } from "../log";
import type { Extras } from "../run/result";
import type { Dataset } from "../runners/runner";
import { childOf, isRemote, partName } from "../stores/store";
import type { JobChain, RawSource } from "./chain";

/** The input of an algorithm: either part may be absent. */
export interface Source {
  inPlace?: RawSource;
  datasets: Dataset[];
}

/** Reads the input, and gives `consume` its plain pairs. */
export async function streamPairs(
  options: InputOptions & { inputs: string[] },
  context: Context,
  consume: (pieces: AsyncIterable<Buffer>) => Promise<void>,
  plainFiles?: string[],
): Promise<Volume & { totals: ReadTotals }> {
  const stream = new PassThrough();
  const out = new RowWriter((piece) => void stream.write(Buffer.from(piece)));
  const consumed = consume(stream);
  const afterBlock = async (): Promise<void> => {
    if (stream.writableNeedDrain || stream.destroyed) await Promise.race([consumed, once(stream, "drain").catch(() => consumed)]);
  };
  // Whichever side fails first stops the other, and its error is the one that counts.
  stream.on("error", (): void => {});
  consumed.catch((): void => void stream.destroy());
  try {
    const batch = new PairBatch((full) => out.pairs(full));
    const totals = await readPairs(options.inputs, options, context, batch, { plainFiles, afterBlock });
    out.flush();
    stream.end();
    await consumed;
    return { rows: out.rows, bytes: out.bytes, totals };
  } catch (error) {
    stream.destroy(error as Error);
    await consumed.catch((): void => {});
    throw error;
  }
}

export function readsInPlace({ runner, plan }: JobChain): boolean {
  return runner.name === "hadoop" && plan.inputs.every(isRemote);
}

export async function openSource(chain: JobChain, extras: Extras): Promise<Source> {
  const { plan, context, work, runner } = chain;
  const earlier = runner.name === "hadoop" ? extras.plainDataset : undefined;
  const plainFiles = earlier ? undefined : extras.plainFiles;
  const datasets = earlier ? [earlier] : [];
  const isInPlace = readsInPlace(chain);
  const inPlace = isInPlace ? await planRemoteInput(plan.inputs, plan, context, work.localScratch) : undefined;
  if (isInPlace && !plainFiles?.length) return { inPlace, datasets };

  const options = isInPlace ? { inputs: [] } : plan;
  const { totals, ...staged } = await work.step("stage", async (path) => {
    const write = (pieces: AsyncIterable<Buffer>): Promise<void> => runner.store.write(childOf(path, partName(0)), pieces);
    return { path, ...(await streamPairs(options, context, write, plainFiles)) };
  });
  chain.totals = totals;
  return { inPlace, datasets: [...datasets, { kind: "dataset", ...staged }] };
}

/** The whole input as datasets of plain pairs. */
export async function readSource(chain: JobChain, { inPlace, datasets }: Source): Promise<Dataset[]> {
  if (inPlace === undefined) return datasets;
  const { output } = await chain.run({ name: "read", inputs: inPlace, mapper: "pairs-mapper" });
  return [...datasets, output];
}
