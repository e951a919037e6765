// What tasks tell the driver in their output, where it is too much for counters: notes on the input, and the census.
import { LF, TAB } from "../../lib/base/bytes";
import type { Stage } from "../../lib/blocks/block";
import type { CensusResult } from "../../lib/graph/census";
import type { Order } from "../../lib/ids/order";
import { BlockCutter } from "../../lib/rows/line-blocks";
import { gatherPieces } from "../../lib/rows/pieces";
import type { RowWriter } from "../../lib/rows/row-writer";
import { readCensus } from "../../lib/steps/census";
import { LineReader } from "../../lib/steps/lines";
import { writeRows } from "../../lib/steps/rows";
import type { Counters } from "../../lib/task/counters";
import { SplitCounter } from "../../lib/task/split";
import { childOf } from "../base/locations";
import type { Dataset } from "../runners/runner";
import { partName, type Store } from "../storage/store";
import { collectBlocks, giveRecords, listParts } from "./datasets";
import { LostRecords } from "./reconcile";

/** The mappers' notes on the user's files. A note has an empty key, so a shuffle sends it to the first reducer. */
export async function readInputNotes(
  store: Store,
  output: Dataset,
  isShuffled: boolean,
  counters: Counters,
): Promise<object[]> {
  const notes: object[] = [];
  const cutter = new BlockCutter(({ bytes, stop }): void => {
    for (let start = 0, end = 0; start < stop; start = end + 1) {
      end = bytes.indexOf(LF, start);
      if (bytes[start] === TAB) notes.push(JSON.parse(bytes.toString("utf8", start, end)));
    }
  });
  const parts = isShuffled ? [childOf(output.path, partName(0))] : await listParts(store, output);
  for await (const chunk of store.read(parts)) cutter.write(chunk);
  if (notes.length === counters[SplitCounter.notes]) return notes;
  throw new LostRecords(
    `the mappers wrote ${counters[SplitCounter.notes]} notes, but the driver found ${notes.length}.`,
  );
}

/** Where a job's census lies: before the records of its one reducer, or in the part of a reducer that has nothing else. */
export type CensusPlace = "first" | "apart";

/** Reads the census at the start of a part. One that lies apart is removed, and the dataset that is left is returned. */
export async function takeCensus(
  store: Store,
  written: Dataset,
  { place, part, order }: { place: CensusPlace; part: number; order: Order },
): Promise<{ output: Dataset; census: CensusResult }> {
  const path = childOf(written.path, partName(part));
  let reader: LineReader | undefined;
  async function* give(stage: Stage): AsyncGenerator<void> {
    reader = new LineReader(stage);
    if (written.rows > 0) for await (const chunk of store.read([path])) yield reader.write(chunk);
  }
  const census = await readCensus(collectBlocks(give), order);
  if (place === "first" || written.rows === 0) return { output: written, census };
  await store.remove([path]);
  const taken = (reader as LineReader).totals;
  const left = (name: keyof typeof taken): number => (written[name] ?? 0) - taken[name];
  const blocks = left("pairs") > 0 && { pairs: left("pairs"), checksums: left("checksums") };
  return {
    output: { kind: "dataset", path: written.path, rows: left("rows"), bytes: left("bytes"), ...blocks },
    census,
  };
}

/** Copies a dataset's rows of labels, without its notes. */
export async function dropNotes(store: Store, dataset: Dataset, path: string): Promise<Dataset> {
  const copy: Dataset = { kind: "dataset", path, rows: 0, bytes: 0 };
  async function* copyRows(out: RowWriter): AsyncGenerator<void> {
    yield* giveRecords(store, dataset, writeRows(out));
    out.flush();
    Object.assign(copy, { rows: out.rows, bytes: out.bytes });
  }
  await store.makeFolder(path);
  await store.write(childOf(path, partName(0)), gatherPieces(copyRows));
  return copy;
}
