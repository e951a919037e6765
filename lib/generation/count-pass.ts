import { copyShort, LF, PADDING, TAB, viewOf, ZERO } from "../base/bytes";
import { ENTITY_BYTES } from "../rows/entity-cell";
import type { LineBlock } from "./blocks";
import { ABSENT, type IdData, IdSet } from "./id-index";
import { LabelRow } from "./label-row";
import { Pass, type Sinks, type Tallies } from "./pass";
import { type Sink, TableWriter } from "./table-writer";

export interface CountSpec {
  kind: "count";
  ids: IdData;
}

/** Counts the rows of some labels. It writes `number TAB count TAB entity`, the last empty if the rows have none. */
export class CountPass extends Pass {
  private readonly row: LabelRow = new LabelRow();
  private readonly ids: IdSet;
  private readonly counts: Float64Array;
  private readonly entities: DataView;
  private readonly out: TableWriter;

  constructor({ ids }: CountSpec, isChecked: boolean, sinks: Sinks) {
    super(isChecked);
    this.ids = new IdSet(ids);
    this.counts = new Float64Array(ids.offsets.length);
    this.entities = viewOf(new Uint8Array(ENTITY_BYTES * ids.offsets.length + PADDING));
    this.out = new TableWriter(sinks.labels as Sink, false);
  }

  override end(): Tallies {
    const { counts, entities, out } = this;
    for (let id = 0, at = 0; id < counts.length; id++, at += ENTITY_BYTES) {
      if (counts[id] === 0) continue;
      out.number(id).number(counts[id]);
      out.cell(entities, at, entities.getUint8(at) === 0 ? at : at + ENTITY_BYTES).endRow();
    }
    return { labels: out.end() };
  }

  protected override scan(block: LineBlock): void {
    const { row, ids, counts, entities } = this;
    const { view, stop } = block;
    for (let at = this.next(block.start, stop); at < stop; at = this.next(at, stop)) {
      if (!row.read(view, at, stop)) {
        at = this.reject(block, at);
        continue;
      }
      const id = ids.find(view, row.middle + 1, row.end);
      if (id !== ABSENT && counts[id]++ === 0) copyShort(view, row.end + 1, row.feed, entities, ENTITY_BYTES * id);
      at = this.tally(view, at, row.feed);
    }
  }
}

/** Adds some of the pass's rows to `counts`, and puts their entities in place. */
export function addCounts({ bytes, view, start, stop }: LineBlock, counts: Float64Array, entities: DataView): void {
  for (let at = start; at < stop; at++) {
    let id = 0;
    let count = 0;
    for (; at < stop && bytes[at] !== TAB; at++) id = 10 * id + bytes[at] - ZERO;
    for (at++; at < stop && bytes[at] !== TAB; at++) count = 10 * count + bytes[at] - ZERO;
    counts[id] += count;
    if (bytes[++at] === LF) continue;
    copyShort(view, at, at + ENTITY_BYTES, entities, ENTITY_BYTES * id);
    at += ENTITY_BYTES;
  }
}
