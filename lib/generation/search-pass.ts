// A pass that wants only the rows that have one of some IDs in a certain cell. A kernel cuts a block into rows and
// hashes that cell, and `IdSearch` rules out most rows by the hash alone.
import { ROW_WORDS } from "../kernels/layout";
import type { LineBlock } from "../rows/line-blocks";
import { CELLS, type CutBlock, type RowShape, StoredRow, withRows } from "../rows/stored-rows";
import { IdSearch, type IdSelection } from "./id-search";
import { Pass } from "./pass";

export abstract class SearchPass extends Pass {
  protected readonly search: IdSearch;
  /** The row that `visit` is called for. */
  protected readonly row: StoredRow = new StoredRow();

  constructor(
    ids: IdSelection,
    private readonly shape: RowShape,
    isChecked: boolean,
  ) {
    super(isChecked);
    this.search = new IdSearch(ids);
  }

  /** `note` is called with the rows that were visited, and must copy what it wants to keep. */
  override take(block: LineBlock, note?: (visited: CutBlock) => void): void {
    withRows(block, this.shape, this.isChecked, (cut): void => {
      this.badRows += cut.lines - cut.rows.length / ROW_WORDS;
      const visited = this.takeCut(block, cut, cut.rows);
      note?.({ ...cut, rows: cut.rows.subarray(0, visited) });
    });
  }

  /** Takes a block that an earlier pass has cut. It looks only at the rows that the earlier pass visited. */
  retake(block: LineBlock, visited: CutBlock): void {
    this.takeCut(block, visited);
  }

  /** Handles `row`. `id` is the number of the ID in its searched cell. */
  protected abstract visit(block: LineBlock, id: number): void;

  protected endBlock(_block: LineBlock, _lines: number): void {}

  /** Visits the wanted rows in their order. It copies them to `visited`, and returns their end there. */
  private takeCut(block: LineBlock, { lines, checksum, rows }: CutBlock, visited?: Int32Array): number {
    const { row } = this;
    const { count, places, numbers } = this.search.findRows(block, rows, CELLS[this.shape.cell]);
    let kept = 0;
    for (let match = 0; match < count; match++) {
      const at = places[match];
      row.load(rows, at);
      this.visit(block, numbers[match]);
      for (let word = 0; visited && word < ROW_WORDS; word++) visited[kept++] = rows[at + word];
    }
    this.endBlock(block, lines);
    this.count(block, { rows: lines, checksum });
    return kept;
  }
}
