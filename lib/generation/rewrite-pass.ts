// Turns the rows of one generation into the labels and changes of the next. Rows that stay as they are, are copied as bytes.
import { viewOf } from "../base/bytes";
import { compareBytes } from "../ids/byte-keys";
import { createIdBuffer } from "../ids/packed";
import type { LineBlock } from "../rows/line-blocks";
import { RowWriter } from "../rows/row-writer";
import type { IdSelection } from "./id-search";
import type { Sinks, Tallies } from "./pass";
import { SearchPass } from "./search-pass";

/** The entities of some labels. That of the label numbered `n` lies in `bytes` from `spans[2 * n]` to `spans[2 * n + 1]`. */
export interface LabelEntities {
  bytes: Uint8Array;
  spans: Int32Array;
}

/** How the labels of two generations differ, by the numbers of `ids`. */
export interface RewriteSpec {
  kind: "rewrite";
  /** It selects the old labels that are touched. */
  ids: IdSelection;
  /** The new label for each of those. */
  targets: Int32Array;
  /** Pairs of a new node and its label. */
  added: Int32Array;
  /** Those of the new labels, if the rows have entities. */
  entities?: LabelEntities;
}

/** A cell of the row that is being written: the bytes of `view` from `start` to `end`. */
class Cell {
  start = 0;
  end = 0;

  constructor(public view: DataView = createIdBuffer()) {}

  set(view: DataView, start: number, end: number): void {
    // Storing a reference costs a write barrier.
    if (this.view !== view) this.view = view;
    this.start = start;
    this.end = end;
  }

  writeTo(out: RowWriter): RowWriter {
    return out.copy(this.view, this.start, this.end);
  }
}

export class RewritePass extends SearchPass {
  private readonly labels: RowWriter | undefined;
  private readonly changes: RowWriter | undefined;
  // How much of the block in hand has been copied or replaced.
  private copiedBytes = 0;
  private copiedLines = 0;
  // The cells of the row that is being written. A new node's old cells are empty.
  private readonly node: Cell = new Cell();
  private readonly oldLabel: Cell = new Cell();
  private readonly oldEntity: Cell = new Cell();
  private readonly label: Cell = new Cell();
  private readonly entity: Cell | undefined;
  /** The number of the label that those cells hold. Many rows in a run may get the same. */
  private chosen = -1;

  constructor(
    private readonly spec: RewriteSpec,
    isChecked: boolean,
    sinks: Sinks,
  ) {
    super(spec.ids, { cell: "label" }, isChecked);
    this.entity = spec.entities && new Cell(viewOf(spec.entities.bytes));
    this.labels = sinks.labels && new RowWriter(sinks.labels, { isSummed: true });
    this.changes = sinks.changes && new RowWriter(sinks.changes, { isSummed: spec.entities !== undefined });
  }

  override end(isFirst: boolean): Tallies {
    const { added } = this.spec;
    const spelled = createIdBuffer();
    this.oldLabel.end = this.oldLabel.start;
    this.oldEntity.end = this.oldEntity.start;
    for (let i = 0; isFirst && i < added.length; i += 2) {
      this.node.set(spelled, 0, this.search.ids.spell(added[i], spelled, 0));
      this.writeRow(added[i + 1]);
    }
    return { labels: this.labels?.end(), changes: this.changes?.end() };
  }

  protected override visit(block: LineBlock, old: number): void {
    const { start, middle, end, feed, line } = this.row;
    const { view } = block;
    const label = this.spec.targets[old];
    if (label === old && this.keepsEntity(view, label)) return;
    this.copyUpTo(block, start, line);
    this.node.set(view, start, middle);
    this.oldLabel.set(view, middle + 1, end);
    if (this.entity) this.oldEntity.set(view, end + 1, feed);
    this.labels?.leaveOut(view, start, feed);
    this.writeRow(label);
    this.copiedBytes = feed + 1 - block.start;
    this.copiedLines = line + 1;
  }

  protected override endBlock(block: LineBlock, lines: number): void {
    this.copyUpTo(block, block.stop, lines);
    this.copiedBytes = this.copiedLines = 0;
  }

  private copyUpTo(block: LineBlock, stop: number, line: number): void {
    const { copiedBytes, copiedLines } = this;
    if (line > copiedLines) this.labels?.copyRows(block, block.start + copiedBytes, stop, line - copiedLines);
  }

  private keepsEntity(view: DataView, label: number): boolean {
    const { entity, row } = this;
    if (entity === undefined) return true;
    const { spans } = this.spec.entities as LabelEntities;
    return compareBytes(entity.view, spans[2 * label], spans[2 * label + 1], view, row.end + 1, row.feed) === 0;
  }

  private choose(id: number): void {
    const { label, entity } = this;
    const spans = this.spec.entities?.spans;
    this.chosen = id;
    label.end = this.search.ids.spell(id, label.view, 0);
    if (spans) entity?.set(entity.view, spans[2 * id], spans[2 * id + 1]);
  }

  private writeRow(id: number): void {
    const { labels, changes, node, oldLabel, oldEntity, label, entity } = this;
    if (id !== this.chosen) this.choose(id);
    if (labels) {
      node.writeTo(labels).tab();
      label.writeTo(labels);
      entity?.writeTo(labels.tab());
      labels.endRow();
    }
    if (changes) {
      node.writeTo(changes).tab();
      oldLabel.writeTo(changes).tab();
      label.writeTo(changes);
      entity?.writeTo(oldEntity.writeTo(changes.tab()).tab());
      changes.endRow();
    }
  }
}
