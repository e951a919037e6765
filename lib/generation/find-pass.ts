import type { LineBlock } from "./blocks";
import type { IdData } from "./id-index";
import type { Sinks, Tallies } from "./pass";
import { SearchPass } from "./search-pass";
import type { RowShape } from "./stored-rows";
import { type Sink, TableWriter } from "./table-writer";

export interface FindSpec extends RowShape {
  kind: "find";
  ids: IdData;
}

/** Writes the rows that have one of some IDs in a cell. */
export class FindPass extends SearchPass {
  private readonly out: TableWriter;

  constructor(spec: FindSpec, isChecked: boolean, sinks: Sinks) {
    super(spec.ids, spec, isChecked);
    this.out = new TableWriter(sinks.labels as Sink, false);
  }

  override end(): Tallies {
    return { labels: this.out.end() };
  }

  protected override visit({ view }: LineBlock): void {
    this.out.cell(view, this.row.start, this.row.feed).endRow();
  }
}
