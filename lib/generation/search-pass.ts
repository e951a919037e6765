// A pass that wants only the rows that have one of some IDs in a cell. The kernels cut a block's rows and hash that
// cell, and a Bloom filter rules out most rows by the hash alone.
import { ROW_HASH, ROW_START, ROW_WORDS } from "../kernels/layout";
import type { LineBlock } from "../rows/line-blocks";
import { CELLS, type CutBlock, type RowShape, StoredRow, withRows } from "../rows/stored-rows";
import { ABSENT, type IdData, IdSet } from "./id-index";
import { Pass } from "./pass";

export abstract class SearchPass extends Pass {
  protected readonly ids: IdSet;
  /** The row in hand. */
  protected readonly row: StoredRow = new StoredRow();

  /** With `wantsAll`, it visits the other rows too. */
  constructor(
    ids: IdData,
    private readonly shape: RowShape,
    isChecked: boolean,
    private readonly wantsAll = false,
  ) {
    super(isChecked);
    this.ids = new IdSet(ids);
  }

  /** `note` is lent the rows that were visited. */
  override take(block: LineBlock, note?: (visited: CutBlock) => void): void {
    withRows(block, this.shape, this.isChecked, (cut): void => {
      this.badRows += cut.lines - cut.rows.length / ROW_WORDS;
      const visited = this.takeCut(block, cut, cut.rows);
      note?.({ ...cut, rows: cut.rows.subarray(0, visited) });
    });
  }

  /** Takes a block that an earlier pass has cut. It looks at no rows but those that the earlier one visited. */
  retake(block: LineBlock, visited: CutBlock): void {
    this.takeCut(block, visited);
  }

  /** Handles the row in hand. `id` is the number of the ID in its cell. */
  protected abstract visit(block: LineBlock, id: number): void;

  protected endBlock(_block: LineBlock, _lines: number): void {}

  /** Copies the rows that it visits to `visited`, and returns their end there. */
  private takeCut(block: LineBlock, { lines, checksum, rows }: CutBlock, visited?: Int32Array): number {
    const { ids, row, wantsAll } = this;
    const cell = CELLS[this.shape.cell];
    let kept = 0;
    for (let at = 0; at < rows.length; at += ROW_WORDS) {
      if (!wantsAll) at = ids.skipAbsent(rows, at + ROW_HASH, ROW_WORDS) - ROW_HASH;
      if (at >= rows.length) break;
      // A cell starts after the end of the one before it.
      const start = rows[at + ROW_START + cell] + Math.sign(cell);
      const id = ids.findHashed(block.view, start, rows[at + ROW_START + cell + 1], rows[at + ROW_HASH]);
      if (id === ABSENT && !wantsAll) continue;
      row.load(rows, at);
      this.visit(block, id);
      for (let word = 0; visited && word < ROW_WORDS; word++) visited[kept++] = rows[at + word];
    }
    this.endBlock(block, lines);
    this.count(block, { rows: lines, checksum });
    return kept;
  }
}
