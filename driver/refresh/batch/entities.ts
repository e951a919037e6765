// The entities of the components that a batch touches. A batch only merges, so each old entity has a single claim, and
// each new component takes the first of those on it. An old entity goes by the number of its label.
import { copyShort, findControl, KiB, PADDING, sharedBytes, sharedWords, viewOf } from "../../../lib/base/bytes";
import { birthOf, EntityMaker, type EntitySettings } from "../../../lib/generation/entity";
import { createEventCounts, type EventCounts } from "../../../lib/generation/events";
import { IdSearch, selectIds } from "../../../lib/generation/id-search";
import { compareClaims } from "../../../lib/generation/inherit";
import type { LabelEntities } from "../../../lib/generation/rewrite-pass";
import { ABSENT } from "../../../lib/graph/dictionary";
import { NumberedIds } from "../../../lib/graph/numbered-ids";
import { compareBytes } from "../../../lib/ids/byte-keys";
import { createIdBuffer } from "../../../lib/ids/packed";
import { PairBatch } from "../../../lib/ids/pair-batch";
import type { RowWriter } from "../../../lib/rows/row-writer";
import type { Store } from "../../storage/store";
import type { EntityRecipe } from "../entities/key";
import { ROWS_PER_TURN, readTable, type StoredTable } from "../stored-table";
import type { Merges } from "./batch-graph";

export class BatchEntities {
  readonly counts: EventCounts = createEventCounts();
  /** The bytes of all old and new entities, and how many of them are used. */
  private bytes: Uint8Array = sharedBytes(64 * KiB);
  private view: DataView = viewOf(this.bytes);
  used = 0;
  /** By label, where its old entity and its new one start and end. */
  private readonly before: Int32Array;
  private readonly after: Int32Array;
  /** The labels of the new components that inherit nothing, and of the old ones whose entity ends. */
  private readonly created: number[] = [];
  private readonly merged: number[] = [];

  constructor(
    private readonly ids: NumberedIds,
    private readonly merges: Merges,
  ) {
    this.before = new Int32Array(2 * ids.count);
    this.after = sharedWords(2 * ids.count);
  }

  /** Notes the entity of an old label. */
  addOld(label: number, view: DataView, start: number, end: number): void {
    if (this.before[2 * label + 1] === 0) this.store(this.before, label, view, start, end);
  }

  /** Gives each new label its entity. `sizes` are those of the old components. */
  assign(sizes: Float64Array, { settings, key }: EntityRecipe): LabelEntities {
    const { before, after, created, merged } = this;
    const { targets, labels } = this.merges;
    const heirs = new Int32Array(targets.length).fill(ABSENT);
    for (let old = 0; old < targets.length; old++) {
      const label = targets[old];
      if (label === ABSENT) continue;
      const rival = heirs[label];
      const wins = rival === ABSENT || this.compare(old, rival, sizes, settings) < 0;
      if (wins) heirs[label] = old;
      if (rival !== ABSENT) merged.push(wins ? rival : old);
    }
    const [maker, spelled] = [new EntityMaker(settings, key), createIdBuffer()];
    for (const label of labels) {
      const old = heirs[label];
      if (old === ABSENT) {
        maker.make(spelled, 0, this.ids.spell(label, spelled, 0));
        this.store(after, label, maker.view, 0, maker.length);
        created.push(label);
      } else {
        after[2 * label] = before[2 * old];
        after[2 * label + 1] = before[2 * old + 1];
      }
    }
    Object.assign(this.counts, { created: created.length, merged: merged.length });
    return { bytes: this.bytes.subarray(0, this.used + PADDING), spans: after };
  }

  *writeEvents(out: RowWriter): Generator<void> {
    for (const [i, label] of this.created.entries()) {
      this.write(out.text("created\t"), this.after, label).tab().endRow();
      if (i % ROWS_PER_TURN === 0) yield;
    }
    yield* this.writeMerged(out, "merged\t");
  }

  /** One that led to an entity that has now merged leads to its heir. */
  async *writeRedirects(store: Store, earlier: StoredTable, out: RowWriter): AsyncGenerator<void> {
    const { before, after, merged } = this;
    const { targets } = this.merges;
    const ids = NumberedIds.sizedFor(merged.length, this.used);
    const batch = new PairBatch((full) => ids.number(full));
    for (const old of earlier.rows > 0 ? merged : []) {
      batch.add(this.view, before[2 * old], before[2 * old + 1]);
      batch.endPair();
    }
    batch.flush();
    const ended = new IdSearch(selectIds(ids));
    yield* readTable(store, earlier, ({ view, start, stop }): void => {
      for (let at = start, feed = 0; at < stop; at = feed + 1) {
        const middle = findControl(view, at);
        // The table's checksum will tell of a row that lacks a cell.
        feed = middle + 1 < stop ? findControl(view, middle + 1) : middle;
        const found = ended.find(view, middle + 1, feed);
        if (found === ABSENT) out.copy(view, at, feed).endRow();
        else this.write(out.copy(view, at, middle + 1), after, targets[merged[found]]).endRow();
      }
    });
    yield* this.writeMerged(out, "");
  }

  private *writeMerged(out: RowWriter, prefix: string): Generator<void> {
    for (const [i, old] of this.merged.entries()) {
      this.write(out.text(prefix), this.before, old).tab();
      this.write(out, this.after, this.merges.targets[old]).endRow();
      if (i % ROWS_PER_TURN === 0) yield;
    }
  }

  /** Compares the claims of two old entities. */
  private compare(a: number, b: number, sizes: Float64Array, { inherit, mark }: EntitySettings): number {
    const { view, before } = this;
    const [aStart, aEnd, bStart, bEnd] = [before[2 * a], before[2 * a + 1], before[2 * b], before[2 * b + 1]];
    return (
      compareClaims(
        inherit,
        sizes[a],
        birthOf(view, aStart, aEnd, mark),
        sizes[b],
        birthOf(view, bStart, bEnd, mark),
      ) || compareBytes(view, aStart, aEnd, view, bStart, bEnd)
    );
  }

  private write(out: RowWriter, spans: Int32Array, label: number): RowWriter {
    return out.copy(this.view, spans[2 * label], spans[2 * label + 1]);
  }

  private store(spans: Int32Array, label: number, from: DataView, start: number, end: number): void {
    if (this.used + end - start + PADDING > this.bytes.length) {
      const grown = sharedBytes(2 * (this.bytes.length + end - start));
      grown.set(this.bytes);
      this.bytes = grown;
      this.view = viewOf(grown);
    }
    spans[2 * label] = this.used;
    spans[2 * label + 1] = this.used = copyShort(from, start, end, this.view, this.used);
  }
}
