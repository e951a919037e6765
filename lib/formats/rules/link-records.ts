// How records link: each is paired with each of its keys' values, which are nodes as ids/value-node.ts has them.
import { formatCount } from "../../base/text";
import { digestValue, MAX_PLAIN_VALUE_BYTES, prefixOfKey, VALUE_MARK } from "../../ids/value-node";
import type { Kernel } from "../../kernels/kernel";
import { CELL_WORDS, END, MARKS, ODD_BYTES, START, STATE, TEXT } from "../../kernels/layout";
import { type Column, firstCellOf, lengthOf, makeCell, textOf } from "../columns/column";
import type { Rows } from "../columns/rows";
import type { Key } from "../common/linking";
import { type Links, MOST_LINKS } from "./links";
import type { ScoreRule } from "./scores";

/** Lists in a compound key give each choice of one element from each. */
const MAX_COMBINATIONS: number = 2 ** 16;
/** No digest's node is longer. */
const DIGEST_BYTES = 128;
const NEEDS_DIGEST = -1;

export function checkCombinations(rows: Rows, keys: Key[]): void {
  for (const { slots, isCompound } of keys) {
    const lists = slots.flatMap((slot: number): Int32Array[] =>
      rows.columns[slot].rowStarts ? [rows.columns[slot].rowStarts] : [],
    );
    for (let row = 0; isCompound && lists.length > 0 && row < rows.count; row++) {
      if (lists.reduce((product, starts): number => product * (starts[row + 1] - starts[row]), 1) > MAX_COMBINATIONS)
        rows.reject(row, {
          cause: `the lists of a compound key give more than ${formatCount(MAX_COMBINATIONS)} values`,
        });
    }
  }
}

/** What gives values: a compound key, or one column of any other. */
interface ValueSource {
  key: number;
  /** The slot of its first column. */
  slot: number;
  parts: Column[];
  /** The cell with what its values' IDs start with. */
  prefix: number;
}

/** For one set of rows. */
export class RecordLinker {
  private readonly kernel: Kernel;
  private readonly words: Int32Array;
  private readonly sources: ValueSource[];
  /** For `joinCells`: where the recipes of the values that have no text yet start and end, and that text's length. */
  private readonly recipes: number;
  private recipesEnd: number;
  private bytes = 0;
  /** The cell that stands between the parts of a value. */
  private readonly mark: number;
  /** The cell of the value of the first pair that is not packed yet. The other pairs' follow it. */
  private readonly values: number;
  /** The same for the address of the text of a value that is a digest. */
  private readonly digests: number;
  /** The cell that each part of a source has now. */
  private readonly chosen: Int32Array;

  constructor(
    private readonly rows: Rows,
    keys: Key[],
    private readonly links: Links,
  ) {
    const { kernel } = rows.origin;
    this.kernel = kernel;
    this.words = kernel.words;
    this.sources = keys.flatMap(({ slots, isCompound }: Key, key: number): ValueSource[] => {
      const prefix = makeCell(kernel, prefixOfKey(key));
      const groups = isCompound ? [slots] : slots.map((slot: number): number[] => [slot]);
      return groups.map((own) => ({ key, slot: own[0], parts: own.map((slot) => rows.columns[slot]), prefix }));
    });
    this.chosen = new Int32Array(Math.max(...this.sources.map(({ parts }: ValueSource): number => parts.length)));
    this.recipes = this.recipesEnd = kernel.allocateWords(MOST_LINKS * (2 * this.chosen.length + 2));
    this.mark = makeCell(kernel, String.fromCharCode(VALUE_MARK));
    this.values = kernel.allocateWords(CELL_WORDS * MOST_LINKS);
    this.digests = kernel.allocate(DIGEST_BYTES * MOST_LINKS);
    links.complete = (): void => {
      kernel.run.joinCells(4 * this.recipes, 4 * this.recipesEnd, kernel.allocate(this.bytes));
      this.recipesEnd = this.recipes;
      this.bytes = 0;
    };
  }

  /** A row whose score does not pass gives no values. Returns the number of edges. */
  link(scores: ScoreRule): number {
    const { rows, words, sources, links } = this;
    let edges = 0;
    for (let row = 0, record = rows.columns[0].first; row < rows.count; row++, record += CELL_WORDS) {
      if (rows.isDropped(row) || words[record + STATE] < TEXT) continue;
      const before = edges;
      links.beginRow(row);
      if (scores.passes(row))
        for (let i = 0; i < sources.length; i++) edges += this.linkValues(record, row, sources[i], 0);
      if (edges === before) links.add(record, record, 0);
    }
    return edges;
  }

  /** Links each choice of a value for the parts from `part` on. Returns how many there were. */
  private linkValues(record: number, row: number, source: ValueSource, part: number): number {
    const column = source.parts[part];
    let count = 0;
    for (let cell = firstCellOf(column, row), end = firstCellOf(column, row + 1); cell < end; cell += CELL_WORDS) {
      if (this.words[cell + STATE] < TEXT) continue;
      this.chosen[part] = cell;
      if (part + 1 < source.parts.length) count += this.linkValues(record, row, source, part + 1);
      else {
        this.links.add(record, this.makeValue(source), source.slot);
        count++;
      }
    }
    return count;
  }

  /** The cell of the node of the chosen parts. */
  private makeValue(source: ValueSource): number {
    const { kernel, chosen, words } = this;
    const parts = source.parts.length;
    const value = this.values + CELL_WORDS * this.links.count;
    const length = this.measure(source);
    if (length !== NEEDS_DIGEST) {
      let next = this.recipesEnd;
      words[next++] = value;
      for (let part = 0; part < parts; part++) {
        words[next++] = part === 0 ? source.prefix : this.mark;
        words[next++] = chosen[part];
      }
      words[next] = 0;
      this.recipesEnd = next + 1;
      this.bytes += length + 1;
    } else {
      const texts = Array.from(chosen.subarray(0, parts), (cell: number): string => textOf(kernel, cell));
      const start = this.digests + DIGEST_BYTES * this.links.count;
      words[value + START] = start;
      words[value + END] = start + kernel.bytes.write(digestValue(source.key, texts), start, "latin1");
      words[value + STATE] = TEXT;
    }
    return value;
  }

  /**
   * The length of the chosen value's node, less the mark before its last part; or `NEEDS_DIGEST`. States store these
   * nodes, so where a digest begins to stand for a value may never change.
   */
  private measure({ parts, prefix }: ValueSource): number {
    const { kernel, words, chosen } = this;
    let length = lengthOf(kernel, prefix) + Math.max(0, parts.length - 2);
    for (let part = 0; part < parts.length; part++) {
      const cell = chosen[part];
      length += lengthOf(kernel, cell);
      const isOdd = words[cell + STATE] === TEXT && (words[cell + MARKS] & ODD_BYTES) !== 0;
      if (length > MAX_PLAIN_VALUE_BYTES || (isOdd && /[\x00-\x1f\x7f\xff]/.test(textOf(kernel, cell))))
        return NEEDS_DIGEST;
    }
    return length;
  }
}
