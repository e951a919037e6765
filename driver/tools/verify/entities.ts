// Checks that a generation's entities and components match one to one.

import { quote } from "../../../lib/base/text";
import { PairBatch } from "../../../lib/ids/pair-batch";
import type { LineBlock } from "../../../lib/rows/line-blocks";
import { forEachRow } from "../../../lib/rows/stored-rows";
import type { Context } from "../../base/log";
import type { InputFile } from "../../input/files";
import { readBlocks } from "../../labels/blocks";
import { openStore } from "../../storage/open";
import { growTo } from "../numbering/grow";
import type { FaultKind, Faults } from "./faults";
import type { IdTable } from "./id-table";

/** Reads pairs of a label and an entity. */
async function readEntities(files: InputFile[], faults: Faults, context: Context, batch: PairBatch): Promise<void> {
  const take = (block: LineBlock): void => {
    const { bytes, view } = block;
    let next = block.start;
    const noteLinesBefore = (stop: number): void => {
      while (next < stop) {
        const line = bytes.subarray(next, bytes.indexOf("\n", next));
        faults.add("missing entity", () => quote(line));
        next += line.length + 1;
      }
    };
    forEachRow(block, { cell: "entity" }, ({ start, middle, end, feed }): void => {
      noteLinesBefore(start);
      batch.add(view, middle + 1, end);
      batch.add(view, end + 1, feed);
      batch.endPair();
      next = feed + 1;
    });
    noteLinesBefore(block.stop);
  };
  const store = await openStore(files[0].path, context);
  for await (const _ of readBlocks(store, files, take)) context.signal.throwIfAborted();
  batch.flush();
}

/** For each ID on one side, the first that it met on the other, plus one; negated once it has met another. */
class Partners {
  private partners: Int32Array = new Int32Array(0);

  constructor(private readonly onSecond: (own: number, first: number, second: number) => void) {}

  meet(own: number, other: number): void {
    this.partners = growTo(this.partners, own + 1);
    const known = this.partners[own];
    if (known === 0) this.partners[own] = other + 1;
    if (known <= 0 || known === other + 1) return;
    this.partners[own] = -known;
    this.onSecond(own, known - 1, other);
  }
}

/** It adds the entities to `ids`, where they are neither nodes nor rows. */
export async function checkEntities(files: InputFile[], ids: IdTable, faults: Faults, context: Context): Promise<void> {
  const open = (kind: FaultKind, verb: string): Partners =>
    new Partners((own, a, b) =>
      faults.add(kind, () => `${ids.quote(own)} ${verb} ${ids.quote(a)} and ${ids.quote(b)}`),
    );
  const ofLabel = open("several entities", "has");
  const ofEntity = open("shared entity", "stands for");
  const batch = new PairBatch((rows: PairBatch): void => {
    const cells = ids.number(rows);
    for (let i = 0; i < cells.length; i += 2) {
      ofLabel.meet(cells[i], cells[i + 1]);
      ofEntity.meet(cells[i + 1], cells[i]);
    }
  });
  await readEntities(files, faults, context, batch);
}
