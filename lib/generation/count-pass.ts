import { LF, TAB, ZERO } from "../base/bytes";
import type { LineBlock } from "../rows/line-blocks";
import { RowWriter, type Sink } from "../rows/row-writer";
import type { IdSelection } from "./id-search";
import type { Sinks, Tallies } from "./pass";
import { SearchPass } from "./search-pass";

export interface CountSpec {
  kind: "count";
  ids: IdSelection;
}

/** Counts the rows of some labels. It writes `number TAB count` for each, and `number TAB TAB entity` if it has one. */
export class CountPass extends SearchPass {
  private readonly counts: Float64Array;
  private readonly out: RowWriter;

  constructor({ ids }: CountSpec, isChecked: boolean, sinks: Sinks) {
    super(ids, { cell: "label" }, isChecked);
    this.counts = new Float64Array(ids.isWanted.length);
    this.out = new RowWriter(sinks.labels as Sink);
  }

  override end(): Tallies {
    const { counts, out } = this;
    for (let id = 0; id < counts.length; id++) if (counts[id] > 0) out.text(`${id}\t${counts[id]}`).endRow();
    return { labels: out.end() };
  }

  protected override visit({ view }: LineBlock, id: number): void {
    const { end, feed } = this.row;
    if (this.counts[id]++ === 0 && feed > end) this.out.text(`${id}\t`).copy(view, end, feed).endRow();
  }
}

/** Reads rows that a `CountPass` wrote. It adds to each label's count, and tells where in the block each entity lies. */
export function addCounts(
  { bytes, start, stop }: LineBlock,
  counts: Float64Array,
  takeEntity: (id: number, start: number, end: number) => void,
): void {
  for (let at = start; at < stop; at++) {
    let id = 0;
    let count = 0;
    for (; at < stop && bytes[at] !== TAB; at++) id = 10 * id + bytes[at] - ZERO;
    for (at++; at < stop && bytes[at] >= ZERO; at++) count = 10 * count + bytes[at] - ZERO;
    counts[id] += count;
    if (bytes[at] !== TAB) continue;
    const entity = ++at;
    while (at < stop && bytes[at] !== LF) at++;
    takeEntity(id, entity, at);
  }
}
