// Turns the rows of one generation into the tables of the next. Rows that stay as they are, are copied as bytes.
import { viewOf } from "../base/bytes";
import { ABSENT } from "../graph/dictionary";
import type { NumberedIds } from "../graph/numbered-ids";
import { compareBytes } from "../ids/byte-keys";
import { IdBuffer } from "../ids/id-buffer";
import { ENTITY_BYTES } from "../rows/entity-cell";
import type { LineBlock } from "../rows/line-blocks";
import { RowWriter } from "../rows/row-writer";
import { EntityMaker, type EntitySeed } from "./entity";
import type { IdSelection } from "./id-search";
import type { Sinks, Tallies } from "./pass";
import { SearchPass } from "./search-pass";

/** Stands for the new label of a node that is no longer in the graph. */
export const GONE = -2;

/** How the labels of two generations differ, by the numbers of `ids`. */
export interface Patch {
  ids: IdSelection;
  /** For each old label that is touched, the new label of those of its nodes that are not in `moves`. Else `ABSENT`. */
  targets: Int32Array;
  /** For each node that has a new label of its own, that label or `GONE`. Else `ABSENT`. Empty if no node has. */
  moves: Int32Array;
  /** Pairs of a new node and its label. */
  added: Int32Array;
}

export interface RewriteSpec extends Patch {
  kind: "rewrite";
  /** Given if the rows have entities. It has `ENTITY_BYTES` for each ID, which for a new label hold its entity. */
  entities?: Uint8Array;
  /** Given if the rows have no entities yet and are to get them. Every component then gets a new one. */
  seed?: EntitySeed;
  /** True if the rows come from a solver and not from an earlier generation. `_changes` then lists all as added. */
  areNew?: boolean;
}

/** A cell of the row that is being written: the bytes of `view` from `start` to `end`. */
class Cell {
  view: DataView = viewOf(new Uint8Array(0));
  start = 0;
  end = 0;
  /** The ID that was spelled last, and its number. Many rows in a run may get the same label. */
  private readonly spelled: IdBuffer = new IdBuffer();
  private spelledId: number = ABSENT;

  set(view: DataView, start: number, end: number): void {
    // Storing a reference costs a write barrier.
    if (this.view !== view) this.view = view;
    this.start = start;
    this.end = end;
  }

  setId(ids: NumberedIds, id: number): void {
    const { spelled } = this;
    if (id !== this.spelledId) spelled.length = ids.spell(id, spelled.view, 0);
    this.spelledId = id;
    this.set(spelled.view, 0, spelled.length);
  }

  equals(view: DataView, start: number, end: number): boolean {
    return compareBytes(this.view, this.start, this.end, view, start, end) === 0;
  }

  writeTo(out: RowWriter): RowWriter {
    return out.copy(this.view, this.start, this.end);
  }
}

export class RewritePass extends SearchPass {
  private readonly entities: DataView | undefined;
  private readonly maker: EntityMaker | undefined;
  private readonly hasEntities: boolean;
  private readonly labels: RowWriter | undefined;
  private readonly changes: RowWriter | undefined;
  private readonly events: RowWriter | undefined;
  // How much of the block in hand has been copied or replaced.
  private copiedBytes = 0;
  private copiedLines = 0;
  // The cells of the row that is being written. A new node's old cells are empty, and so are a removed node's new ones.
  private readonly node: Cell = new Cell();
  private readonly oldLabel: Cell = new Cell();
  private readonly oldEntity: Cell = new Cell();
  private readonly label: Cell = new Cell();
  private readonly entity: Cell = new Cell();

  constructor(
    private readonly spec: RewriteSpec,
    isChecked: boolean,
    sinks: Sinks,
  ) {
    super(spec.ids, { cell: "label" }, isChecked, spec.seed !== undefined);
    this.entities = spec.entities && viewOf(spec.entities);
    this.maker = spec.seed && new EntityMaker(spec.seed);
    this.hasEntities = (spec.entities ?? spec.seed) !== undefined;
    this.labels = sinks.labels && new RowWriter(sinks.labels, { isSummed: true });
    [this.changes, this.events] = [sinks.changes, sinks.events].map(
      (sink) => sink && new RowWriter(sink, { isSummed: this.hasEntities }),
    );
  }

  override end(isFirst: boolean): Tallies {
    const { added } = this.spec;
    this.oldLabel.end = this.oldLabel.start;
    this.oldEntity.end = this.oldEntity.start;
    for (let i = 0; isFirst && i < added.length; i += 2) {
      this.node.setId(this.search.ids, added[i]);
      this.chooseLabel(added[i + 1]);
      this.writeRow();
    }
    return { labels: this.labels?.end(), changes: this.changes?.end(), events: this.events?.end() };
  }

  protected override visit(block: LineBlock, old: number): void {
    const { row, maker } = this;
    const { view } = block;
    const { targets } = this.spec;
    const label = old === ABSENT || targets[old] === ABSENT ? ABSENT : this.findLabel(view, row.start, targets[old]);
    if (maker === undefined && (label === ABSENT || (label === old && this.keepsEntity(view, label)))) return;
    this.copyUpTo(block, row.start, row.line);
    this.replaceRow(view, row.start, label);
    this.copiedBytes = row.feed + 1 - block.start;
    this.copiedLines = row.line + 1;
  }

  protected override endBlock(block: LineBlock, lines: number): void {
    this.copyUpTo(block, block.stop, lines);
    this.copiedBytes = this.copiedLines = 0;
  }

  private copyUpTo(block: LineBlock, stop: number, line: number): void {
    const { copiedBytes, copiedLines } = this;
    if (line > copiedLines) this.labels?.copyRows(block, block.start + copiedBytes, stop, line - copiedLines);
  }

  /** The new label of a node whose old one is touched. */
  private findLabel(view: DataView, start: number, target: number): number {
    const { moves } = this.spec;
    if (moves.length === 0) return target;
    const { middle } = this.row;
    const node = this.search.find(view, start, middle);
    return node === ABSENT || moves[node] === ABSENT ? target : moves[node];
  }

  private keepsEntity(view: DataView, label: number): boolean {
    const { entities, row } = this;
    const at = ENTITY_BYTES * label;
    return entities === undefined || compareBytes(entities, at, at + ENTITY_BYTES, view, row.end + 1, row.feed) === 0;
  }

  /** Writes the row anew with `label`, or with its old label if that is `ABSENT`. */
  private replaceRow(view: DataView, start: number, label: number): void {
    const { middle, end, feed } = this.row;
    this.node.set(view, start, middle);
    this.oldLabel.set(view, middle + 1, this.spec.areNew ? middle + 1 : end);
    if (this.entities) this.oldEntity.set(view, end + 1, feed);
    // Where entities are made, every row is replaced, and the sum starts from nothing.
    if (!this.maker) this.labels?.leaveOut(view, start, feed);
    if (label === ABSENT) {
      this.label.set(view, middle + 1, end);
      this.makeEntity();
    } else this.chooseLabel(label);
    this.writeRow();
  }

  private chooseLabel(id: number): void {
    const { label, entity, entities } = this;
    if (id === GONE) {
      label.end = label.start;
      entity.end = entity.start;
      return;
    }
    label.setId(this.search.ids, id);
    if (entities) entity.set(entities, ENTITY_BYTES * id, ENTITY_BYTES * (id + 1));
    else this.makeEntity();
  }

  private makeEntity(): void {
    const { label, maker } = this;
    if (maker) this.entity.set(maker.make(label.view, label.start, label.end).view, 0, ENTITY_BYTES);
  }

  private writeRow(): void {
    const { labels, changes, events, node, oldLabel, oldEntity, label, entity, hasEntities } = this;
    if (labels && label.end > label.start) {
      node.writeTo(labels).tab();
      label.writeTo(labels);
      if (hasEntities) entity.writeTo(labels.tab());
      labels.endRow();
    }
    if (changes) {
      node.writeTo(changes).tab();
      oldLabel.writeTo(changes).tab();
      label.writeTo(changes);
      if (hasEntities) entity.writeTo(oldEntity.writeTo(changes.tab()).tab());
      changes.endRow();
    }
    if (events && node.equals(label.view, label.start, label.end))
      entity.writeTo(events.text("created").tab()).tab().endRow();
  }
}
