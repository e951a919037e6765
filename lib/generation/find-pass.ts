import type { LineBlock } from "../rows/line-blocks";
import { RowWriter, type Sink } from "../rows/row-writer";
import type { RowShape } from "../rows/stored-rows";
import type { IdSelection } from "./id-search";
import type { Sinks, Tallies } from "./pass";
import { SearchPass } from "./search-pass";

export interface FindSpec extends RowShape {
  kind: "find";
  ids: IdSelection;
}

/** Writes the rows that have one of some IDs in a cell. */
export class FindPass extends SearchPass {
  private readonly out: RowWriter;

  constructor(spec: FindSpec, isChecked: boolean, sinks: Sinks) {
    super(spec.ids, spec, isChecked);
    this.out = new RowWriter(sinks.labels as Sink);
  }

  override end(): Tallies {
    return { labels: this.out.end() };
  }

  protected override visit({ view }: LineBlock): void {
    this.out.copy(view, this.row.start, this.row.feed).endRow();
  }
}
