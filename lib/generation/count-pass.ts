import { copyShort, LF, PADDING, TAB, viewOf, ZERO } from "../base/bytes";
import { ENTITY_BYTES } from "../rows/entity-cell";
import type { LineBlock } from "../rows/line-blocks";
import { RowWriter, type Sink } from "../rows/row-writer";
import type { IdSelection } from "./id-search";
import type { Sinks, Tallies } from "./pass";
import { SearchPass } from "./search-pass";

export interface CountSpec {
  kind: "count";
  ids: IdSelection;
}

/** Counts the rows of some labels. For each it writes `number TAB count TAB entity`, where the entity may be empty. */
export class CountPass extends SearchPass {
  private readonly counts: Float64Array;
  private readonly entities: DataView;
  private readonly out: RowWriter;

  constructor({ ids }: CountSpec, isChecked: boolean, sinks: Sinks) {
    super(ids, { cell: "label" }, isChecked);
    this.counts = new Float64Array(ids.isWanted.length);
    this.entities = viewOf(new Uint8Array(ENTITY_BYTES * ids.isWanted.length + PADDING));
    this.out = new RowWriter(sinks.labels as Sink);
  }

  override end(): Tallies {
    const { counts, entities, out } = this;
    for (let id = 0, at = 0; id < counts.length; id++, at += ENTITY_BYTES) {
      if (counts[id] === 0) continue;
      out.text(`${id}\t${counts[id]}\t`);
      out.copy(entities, at, entities.getUint8(at) === 0 ? at : at + ENTITY_BYTES).endRow();
    }
    return { labels: out.end() };
  }

  protected override visit({ view }: LineBlock, id: number): void {
    const { row, counts, entities } = this;
    if (counts[id]++ === 0) copyShort(view, row.end + 1, row.feed, entities, ENTITY_BYTES * id);
  }
}

/** Reads rows that a `CountPass` wrote. It adds to each label's count, and copies its entity into `entities`. */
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
