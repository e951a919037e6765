// The census of a labelling as records, so that it can travel with the labels from a reducer to the driver.
import { type Block, eachRecord, type Stage } from "../blocks/block";
import { Channel } from "../blocks/channel";
import { defineKinds, type Kind } from "../blocks/kinds";
import { type CensusResult, KeyedCensus } from "../graph/census";
import { Id, idOfText } from "../ids/id";
import type { Order } from "../ids/order";

const Part = defineKinds("census", { tally: ["size", "count"], large: ["label", "size"] });

export const CENSUS_KINDS: Kind[] = Object.values(Part);

export function isCensus(kind: Kind): boolean {
  return kind === Part.tally || kind === Part.large;
}

export function writeCensus({ histogram, largest }: CensusResult, out: Stage): void {
  const [tallies, large] = [new Channel(Part.tally, out), new Channel(Part.large, out)];
  const [first, second] = [new Id(), new Id()];
  for (const [size, count] of histogram) tallies.write(first.setNumber(size), second.setNumber(count));
  for (const { label, size } of largest) large.write(idOfText(label), second.setNumber(size));
  tallies.flush();
  large.flush();
}

/** Adds up the parts of a census that some tasks wrote. */
export class CensusReader {
  private readonly sum: KeyedCensus;
  private readonly tally = eachRecord((size, count) => this.sum.tally(size.toNumber(), count.toNumber()));
  private readonly rank = eachRecord((label, size) => this.sum.rankId(label.toString(), size.toNumber()));

  constructor(order: Order) {
    this.sum = new KeyedCensus(order);
  }

  /** False if the block is no part of a census. */
  take(block: Block): boolean {
    if (isCensus(block.kind)) (block.kind === Part.tally ? this.tally : this.rank)(block);
    return isCensus(block.kind);
  }

  result(): CensusResult {
    return this.sum.withIds();
  }
}

/** Reads the census at the start of some blocks, and no further. */
export async function readCensus(blocks: AsyncIterable<Block>, order: Order): Promise<CensusResult> {
  const census = new CensusReader(order);
  for await (const block of blocks) if (!census.take(block)) break;
  return census.result();
}
