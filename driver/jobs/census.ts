// Counts the components of a job's labels: in the driver if their labels fit in its memory, and otherwise by a job.
import { GiB, MiB, textOfView } from "../../lib/base/bytes";
import { Census, type CensusResult, KeyedCensus } from "../../lib/graph/census";
import { LabelCounter } from "../../lib/graph/label-counter";
import type { PairRow } from "../../lib/rows/row-splitter";
import type { Dataset } from "../runners/runner";
import type { JobChain } from "./chain";
import { readRows } from "./datasets";

/** A cluster counts more than this sooner than the driver can fetch it. */
const MOST_FETCHED: number = 2 * GiB;
const MOST_TABLE_BYTES: number = 512 * MiB;

async function countHere({ runner, config, context }: JobChain, labels: Dataset): Promise<CensusResult | undefined> {
  const counter = new LabelCounter({ bytes: Math.min(MOST_TABLE_BYTES, runner.tableBytes) });
  let fits = true;
  let read = 0;
  const count = ({ view, middle, end }: PairRow): void => {
    fits &&= counter.add(view, middle + 1, end);
  };
  for await (const chunk of readRows(runner.store, labels, count)) {
    if (!fits) return undefined;
    read += chunk.length;
    context.signal.throwIfAborted();
    context.log.progress({ step: "counting components", fraction: read / labels.bytes });
  }
  const { records } = counter.counts;
  const census = new Census<number>((a, b) => records.isSmaller(a, b, config.order === "natural"));
  counter.counts.forEachEntry((label, size) => census.add(label, size));
  return census.result((label) => records.idOf(label));
}

async function countByJob(chain: JobChain, labels: Dataset): Promise<CensusResult> {
  const { output } = await chain.run({
    name: "sizes",
    inputs: [labels],
    mapper: "sizes-mapper",
    reduce: { reducer: "sizes-reducer", shuffle: "by-node" },
  });
  const census = new KeyedCensus(chain.config.order);
  const take = ({ view, start, middle, end, tag }: PairRow): void => {
    const [first, count] = [textOfView(view, start, middle), Number(textOfView(view, middle + 1, end))];
    if (tag === 0) census.tally(Number(first), count);
    else census.rank(first, count);
  };
  for await (const _ of readRows(chain.runner.store, output, take));
  return census.withIds();
}

export async function takeLabelCensus(chain: JobChain, labels: Dataset): Promise<CensusResult> {
  const isNear = chain.runner.name === "local" || labels.bytes <= MOST_FETCHED;
  return (isNear ? await countHere(chain, labels) : undefined) ?? countByJob(chain, labels);
}
