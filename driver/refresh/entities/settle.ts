// The entities of the components that a patch touches, and what becomes of the old ones. An old entity goes by the
// number of its label, and its bytes lie at `ENTITY_BYTES` times that.
import { copyShort, PADDING, sharedBytes, viewOf } from "../../../lib/base/bytes";
import { EntityMaker, type EntitySeed } from "../../../lib/generation/entity";
import { IdSearch, selectIds } from "../../../lib/generation/id-search";
import { inherit, type Overlap } from "../../../lib/generation/inherit";
import { createEventCounts, type EventCounts } from "../../../lib/generation/tables";
import { ABSENT } from "../../../lib/graph/dictionary";
import { NumberedIds } from "../../../lib/graph/numbered-ids";
import { compareBytes } from "../../../lib/ids/byte-keys";
import { IdBuffer } from "../../../lib/ids/id-buffer";
import type { Order } from "../../../lib/ids/order";
import { PairBatch } from "../../../lib/ids/pair-batch";
import { ENTITY_BYTES } from "../../../lib/rows/entity-cell";
import type { RowWriter } from "../../../lib/rows/row-writer";
import type { Store } from "../../storage/store";
import { createNumbers, type Difference } from "../patch";
import { ROWS_PER_TURN, readTable, type StoredTable } from "../stored-table";

const REDIRECT_BYTES: number = 2 * (ENTITY_BYTES + 1);

/** One side of the overlaps: for each label, the other side of its best overlap, and whether it has been matched. */
class Side {
  readonly best: Int32Array;
  readonly isTaken: Uint8Array;
  private readonly shared: Float64Array;

  constructor(
    count: number,
    private readonly isBefore: (a: number, b: number) => boolean,
  ) {
    this.best = createNumbers(count);
    this.isTaken = new Uint8Array(count);
    this.shared = new Float64Array(count);
  }

  offer(own: number, other: number, shared: number): void {
    const most = this.shared[own];
    if (shared < most || (shared === most && !this.isBefore(other, this.best[own]))) return;
    this.best[own] = other;
    this.shared[own] = shared;
  }
}

function writeEntity(out: RowWriter, entities: DataView, label: number): RowWriter {
  return label === ABSENT ? out : out.copy(entities, ENTITY_BYTES * label, ENTITY_BYTES * (label + 1));
}

export class EntityAssignment {
  /** As `RewriteSpec` has them. */
  readonly entities: Uint8Array;
  /** Complete once the events have been written. */
  readonly counts: EventCounts = createEventCounts();
  private readonly before: DataView;
  private readonly after: DataView;
  private readonly oldSide: Side;
  private readonly newSide: Side;
  /** The labels of the new components that inherit nothing, and of the old ones whose entity ends. */
  private readonly begun: number[];
  private readonly ended: number[] = [];

  constructor(difference: Difference, seed: EntitySeed, order: Order) {
    const { ids, old, labels } = difference;
    const { length } = old.sizes;
    const before = old.entities;
    const isOlder = (a: number, b: number): boolean =>
      compareBytes(before, a, a + ENTITY_BYTES, before, b, b + ENTITY_BYTES) < 0;
    this.entities = sharedBytes(ENTITY_BYTES * length + PADDING);
    this.before = before;
    this.after = viewOf(this.entities);
    this.oldSide = new Side(length, (a, b) => ids.compare(a, b, order) < 0);
    this.newSide = new Side(length, (a, b) => isOlder(ENTITY_BYTES * a, ENTITY_BYTES * b));
    this.match(difference, order);

    this.begun = labels.filter((label) => !this.newSide.isTaken[label]);
    for (let id = 0; id < length; id++) if (old.sizes[id] > 0 && !this.oldSide.isTaken[id]) this.ended.push(id);
    const maker = new EntityMaker(seed);
    const id = new IdBuffer().view;
    for (const label of this.begun) {
      const { view } = maker.make(id, 0, ids.spell(label, id, 0));
      copyShort(view, 0, ENTITY_BYTES, this.after, ENTITY_BYTES * label);
    }
  }

  *writeEvents(out: RowWriter): Generator<void> {
    const { before, after, counts } = this;
    for (const [side, labels, own, others, alone, paired] of [
      [this.newSide, this.begun, after, before, "created", "split"],
      [this.oldSide, this.ended, before, after, "retired", "merged"],
    ] as const) {
      for (const label of labels) {
        const event = side.best[label] === ABSENT ? alone : paired;
        writeEntity(writeEntity(out.text(event).tab(), own, label).tab(), others, side.best[label]).endRow();
        if (++counts[event] % ROWS_PER_TURN === 0) yield;
      }
    }
  }

  /** One that led to an entity that has now ended leads to its heir, or ends too. */
  async *writeRedirects(store: Store, earlier: StoredTable, out: RowWriter): AsyncGenerator<void> {
    const { before, after, ended } = this;
    const { best: heirs } = this.oldSide;
    const ids = NumberedIds.sizedFor(ended.length, ENTITY_BYTES * ended.length);
    const batch = new PairBatch((full) => ids.number(full));
    for (const label of earlier.rows > 0 ? ended : []) {
      batch.add(before, ENTITY_BYTES * label, ENTITY_BYTES * (label + 1));
      batch.endPair();
    }
    batch.flush();
    const ends = new IdSearch(selectIds(ids));
    yield* readTable(store, earlier, ({ view, start, stop }): void => {
      for (let at = start; at + REDIRECT_BYTES <= stop; at += REDIRECT_BYTES) {
        const middle = at + ENTITY_BYTES;
        const feed = at + REDIRECT_BYTES - 1;
        const end = ends.find(view, middle + 1, feed);
        if (end === ABSENT) out.copy(view, at, feed).endRow();
        else if (heirs[ended[end]] !== ABSENT)
          writeEntity(out.copy(view, at, middle).tab(), after, heirs[ended[end]]).endRow();
      }
    });
    for (const [i, label] of ended.entries()) {
      if (heirs[label] !== ABSENT) writeEntity(writeEntity(out, before, label).tab(), after, heirs[label]).endRow();
      if (i % ROWS_PER_TURN === 0) yield;
    }
  }

  /** An overlap that is the best of both its sides is sure to be accepted. That leaves few to be sorted. */
  private match({ ids, labels, forEachOverlap }: Difference, order: Order): void {
    const { oldSide, newSide, before } = this;
    const accept = (oldLabel: number, label: number): void => {
      oldSide.isTaken[oldLabel] = newSide.isTaken[label] = 1;
      copyShort(before, ENTITY_BYTES * oldLabel, ENTITY_BYTES * (oldLabel + 1), this.after, ENTITY_BYTES * label);
    };
    forEachOverlap((oldLabel, label, shared): void => {
      oldSide.offer(oldLabel, label, shared);
      newSide.offer(label, oldLabel, shared);
    });
    for (const label of labels) {
      const oldLabel = newSide.best[label];
      if (oldLabel !== ABSENT && oldSide.best[oldLabel] === label) accept(oldLabel, label);
    }
    const text = Buffer.from(before.buffer);
    const open: (Overlap<number> & { oldLabel: number })[] = [];
    forEachOverlap((oldLabel, component, shared): void => {
      if (oldSide.isTaken[oldLabel] || newSide.isTaken[component]) return;
      const entity = text.toString("latin1", ENTITY_BYTES * oldLabel, ENTITY_BYTES * (oldLabel + 1));
      open.push({ entity, component, shared, oldLabel });
    });
    for (const { oldLabel, component } of inherit(open, (a, b) => ids.compare(a, b, order)))
      accept(oldLabel, component);
  }
}
