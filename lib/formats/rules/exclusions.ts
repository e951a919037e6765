// `--exclude`: IDs that link nothing and get no row. They lie packed in one dictionary, which all threads share.
import { findControl, MiB, PADDING, viewOf } from "../../base/bytes";
import { Dictionary, ABSENT as UNKNOWN } from "../../graph/dictionary";
import { makeRoom } from "../../graph/growth";
import { reserveTable, type TableMemory } from "../../graph/table-memory";
import { MAX_ID_BYTES } from "../../ids/order";
import { packPairs } from "../../ids/pack-cells";
import { PairBatch } from "../../ids/pair-batch";
import type { Kernel } from "../../kernels/kernel";
import { CELL_WORDS, STATE, TEXT } from "../../kernels/layout";
import { RowWriter } from "../../rows/row-writer";
import { type Column, lengthOf, makeCell, rowOf } from "../columns/column";
import type { Rows } from "../columns/rows";
import { DEFAULT_NULLS } from "../common/ids";
import { addSkipped, type ParserSetup } from "../common/report";
import { copyColumn, measureValues } from "../values/cells";
import { EXCLUDED } from "./cells";
import { Tag } from "./excluded-lines";

/** What `joinCells` needs for a tagged cell: that cell, the tag, the text, and a zero. */
const RECIPE_WORDS = 4;

/** Gathers the IDs, within so many bytes. */
export class ExcludedIds {
  private readonly dictionary: Dictionary;
  private sample: string | undefined;

  constructor(
    bytes: number,
    private readonly nulls: string[] = DEFAULT_NULLS,
  ) {
    // A limit on nodes leaves no dense range, in which every integer would be found.
    this.dictionary = new Dictionary(reserveTable({ bytes, nodes: Number.POSITIVE_INFINITY }));
  }

  get count(): number {
    return this.dictionary.recordCount;
  }

  /** False, with nothing done, if there is no room. It overwrites the batch's refs. `fraction` of the list has been read. */
  add(batch: PairBatch, fraction?: number): boolean {
    const { dictionary, nulls } = this;
    // Most look-ups will find nothing, which is quick only while the index is far from full.
    if (!makeRoom(dictionary, batch, undefined, fraction && fraction / 2)) return false;
    dictionary.number(batch);
    this.sample ??= Array.from(batch.refs.subarray(0, batch.refCount), (node) => dictionary.records.idOf(node)).find(
      (id: string): boolean => !nulls.includes(id),
    );
    return true;
  }

  /** Undefined if there is none. */
  share(): ParserSetup["excluded"] {
    const { memory, usedWords } = this.dictionary;
    return this.count === 0 ? undefined : { memory, bytes: 4 * usedWords, sample: this.sample };
  }
}

/** The IDs as lines, for mappers. */
export function spellExcluded(memory: TableMemory): Buffer {
  const dictionary = new Dictionary(memory);
  const pieces: Buffer[] = [];
  const out = new RowWriter((piece: Buffer): void => void pieces.push(Buffer.from(piece)));
  dictionary.forEachRecord((node: number): void => out.node(dictionary.records, node).endRow());
  out.flush();
  return Buffer.concat([...pieces, Buffer.alloc(PADDING)]);
}

/** Reads those lines. `bytes` is what the IDs took where they were gathered. */
export function loadExcluded(lines: Buffer, bytes: number): ParserSetup["excluded"] {
  const excluded = new ExcludedIds(1.25 * bytes + 4 * MiB);
  let start = 0;
  const batch = new PairBatch((full: PairBatch): void => {
    if (!excluded.add(full, start / lines.length)) throw new Error("the excluded IDs do not fit their table.");
  });
  const view = viewOf(lines);
  for (let end = 0; start < lines.length - PADDING; start = end + 1) {
    end = findControl(view, start);
    batch.add(view, start, end);
    batch.endPair();
  }
  batch.flush();
  return excluded.share();
}

export class Exclusions {
  private readonly dictionary: Dictionary;
  private readonly batch: PairBatch = new PairBatch((): void => {});

  constructor(
    private readonly kernel: Kernel,
    memory: TableMemory,
    private readonly tags: string[] = [],
  ) {
    this.dictionary = new Dictionary(memory);
  }

  /** Gives each excluded node its state, and counts it. Returns whether there was any. */
  apply(rows: Rows, nodes: Column): boolean {
    const cells = this.find(nodes, Tag.none).concat(this.find(nodes, Tag.record));
    this.exclude(rows, nodes, cells);
    return cells.length > 0;
  }

  /** The same for some cells of a column, which may repeat. */
  exclude(rows: Rows, column: Column, cells: number[]): void {
    const { words } = this.kernel;
    let count = 0;
    for (const cell of cells) {
      if (words[cell + STATE] === EXCLUDED) continue;
      words[cell + STATE] = EXCLUDED;
      if (rows.dropped === undefined || !rows.isDropped(rowOf(column, cell))) count++;
    }
    addSkipped(rows.origin.report, "excluded", count);
  }

  /** The cells whose text, after a tag, is listed. */
  find(column: Column, tag: string): number[] {
    if (tag === Tag.none) return this.lookUp(column);
    if (!this.tags.includes(tag)) return [];
    return this.kernel.withScratch((): number[] => {
      const tagged = this.addTag(column, tag);
      return this.lookUp(tagged).map((cell: number): number => cell - tagged.first + column.first);
    });
  }

  private addTag(column: Column, tag: string): Column {
    const { kernel } = this;
    const { words } = kernel;
    const tagged = copyColumn(kernel, column);
    const prefix = makeCell(kernel, tag);
    const recipes = kernel.allocateWords(RECIPE_WORDS * column.count);
    let next = recipes;
    for (let at = 0; at < CELL_WORDS * column.count; at += CELL_WORDS) {
      if (words[column.first + at + STATE] < TEXT) continue;
      words[next++] = tagged.first + at;
      words[next++] = prefix;
      words[next++] = column.first + at;
      words[next++] = 0;
    }
    kernel.run.joinCells(
      4 * recipes,
      4 * next,
      kernel.allocate(measureValues(kernel, column) + tag.length * column.count),
    );
    return tagged;
  }

  private lookUp(column: Column): number[] {
    const { kernel, batch, dictionary } = this;
    const { words } = kernel;
    const list = kernel.allocateWords(column.count + 1);
    let end = list;
    for (let cell = column.first; cell < column.first + CELL_WORDS * column.count; cell += CELL_WORDS)
      if (words[cell + STATE] >= TEXT && (lengthOf(kernel, cell) - 1) >>> 0 < MAX_ID_BYTES) words[end++] = cell;
    // A batch holds pairs, so an odd cell out is looked up twice.
    const pairsEnd = end + ((end - list) & 1);
    words[end] = words[end - 1];
    const found: number[] = [];
    for (let at = list; at < pairsEnd; batch.clear()) {
      const next = packPairs(kernel, at, pairsEnd, batch);
      dictionary.lookUp(batch);
      for (let i = 0, last = Math.min(next, end) - at; i < last; i++)
        if (batch.refs[i] !== UNKNOWN) found.push(words[at + i]);
      at = next;
    }
    return found;
  }
}
