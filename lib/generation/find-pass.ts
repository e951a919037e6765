import { LF, TAB } from "../base/bytes";
import type { LineBlock } from "./blocks";
import { ABSENT, type IdData, IdSet } from "./id-index";
import { LabelRow, MAX_ROW_BYTES } from "./label-row";
import { Pass, type Search, type Sinks, type Tallies } from "./pass";
import { type Sink, TableWriter } from "./table-writer";

export interface FindSpec {
  kind: "find";
  ids: IdData;
  cell: Search["cell"];
  /** In a search by node, a row may have any number of cells after that. */
  hasMoreCells?: boolean;
}

/** Writes the rows that have one of some IDs in a cell. */
export class FindPass extends Pass {
  private readonly row: LabelRow = new LabelRow();
  private readonly ids: IdSet;
  private readonly cell: FindSpec["cell"];
  private readonly hasMoreCells: boolean;
  private readonly out: TableWriter;

  constructor({ ids, cell, hasMoreCells = false }: FindSpec, isChecked: boolean, sinks: Sinks) {
    super(isChecked);
    this.ids = new IdSet(ids);
    this.cell = cell;
    this.hasMoreCells = hasMoreCells;
    this.out = new TableWriter(sinks.labels as Sink, false);
  }

  override end(): Tallies {
    return { labels: this.out.end() };
  }

  protected override scan(block: LineBlock): void {
    if (this.cell === "node") this.scanNodes(block);
    else this.scanComponents(block);
  }

  private scanNodes(block: LineBlock): void {
    const { row, ids, out } = this;
    const { bytes, view, stop } = block;
    for (let at = this.next(block.start, stop); at < stop; at = this.next(at, stop)) {
      if (!row.read(view, at, stop)) {
        row.feed = bytes.indexOf(LF, at);
        if (!this.hasMoreCells || bytes[row.middle] !== TAB || row.feed - at >= MAX_ROW_BYTES) {
          at = this.reject(block, at);
          continue;
        }
      }
      if (ids.find(view, at, row.middle) !== ABSENT) out.cell(view, at, row.feed).endRow();
      at = this.tally(view, at, row.feed);
    }
  }

  private scanComponents(block: LineBlock): void {
    const { row, ids, out } = this;
    const { view, stop } = block;
    const isByLabel = this.cell === "label";
    for (let at = this.next(block.start, stop); at < stop; at = this.next(at, stop)) {
      if (!row.read(view, at, stop) || !(isByLabel || row.hasEntity)) {
        at = this.reject(block, at);
        continue;
      }
      const { middle, end, feed } = row;
      const id = isByLabel ? ids.find(view, middle + 1, end) : ids.find(view, end + 1, feed);
      if (id !== ABSENT) out.cell(view, at, feed).endRow();
      at = this.tally(view, at, feed);
    }
  }
}
