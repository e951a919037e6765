// How records link: each is paired with each of its keys' values, which are nodes as ids/value-node.ts has them.
import { digestValue, MAX_PLAIN_VALUE_BYTES, prefixOfKey, VALUE_MARK } from "../../ids/value-node";
import type { Kernel } from "../../kernels/kernel";
import { ABSENT, CELL_WORDS, END, LONG_CELL, MARKS, ODD_BYTES, START, STATE, TEXT } from "../../kernels/layout";
import { type Column, lengthOf, makeCell, textOf } from "../columns/column";
import type { Rows } from "../columns/rows";
import { measureValues } from "../values/cells";
import type { ValueSource } from "./keys";
import { type Links, MOST_LINKS } from "./links";
import type { ScoreRule } from "./scores";

/** No digest's node is longer. */
const DIGEST_BYTES = 128;
const NEEDS_DIGEST = -1;
const NOT_JOINED = 0;
/** No more of a part is shown as it was written. */
const SHOWN_BYTES = 200;

/**
 * For one set of rows. A kernel makes the nodes of whole columns at once. Those of lists, of which a row may have very
 * many, and those that may need a digest are made one by one.
 */
export class RecordLinker {
  private readonly kernel: Kernel;
  private readonly words: Int32Array;
  /** For each source: the cell with what its values' IDs start with, and the first cell of its rows' nodes. */
  private readonly prefixes: number[];
  private readonly joined: Int32Array;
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

  constructor(
    private readonly rows: Rows,
    private readonly sources: ValueSource[],
    private readonly links: Links,
  ) {
    const { kernel } = rows.origin;
    this.kernel = kernel;
    this.words = kernel.words;
    this.prefixes = sources.map(({ key }: ValueSource): number => makeCell(kernel, prefixOfKey(key)));
    const joined = kernel.allocateWords(sources.length);
    this.joined = kernel.words.subarray(joined, joined + sources.length);
    for (const [at, { compared }] of sources.entries()) this.joined[at] = this.join(compared, this.prefixes[at]);
    const mostParts = Math.max(...sources.map(({ parts }: ValueSource): number => parts.length));
    this.recipes = this.recipesEnd = kernel.allocateWords(MOST_LINKS * (2 * mostParts + 2));
    this.mark = makeCell(kernel, String.fromCharCode(VALUE_MARK));
    this.values = kernel.allocateWords(CELL_WORDS * MOST_LINKS);
    this.digests = kernel.allocate(DIGEST_BYTES * MOST_LINKS);
    links.complete = (): void => {
      kernel.run.joinCells(4 * this.recipes, 4 * this.recipesEnd, kernel.allocate(this.bytes));
      this.recipesEnd = this.recipes;
      this.bytes = 0;
    };
  }

  /** `records` has each row's node. A row whose score does not pass gives no values. Returns the number of edges. */
  link(records: Column, scores: ScoreRule): number {
    const { rows, words, joined, links } = this;
    for (let row = 0; rows.dropped && row < rows.count; row++)
      if (rows.isDropped(row)) words[records.first + CELL_WORDS * row + STATE] = ABSENT;
    const arePlain = rows.scores === undefined && !joined.includes(NOT_JOINED) && links.takesValues(joined.length);
    let edges = 0;
    for (let row = 0; row < rows.count; row++) {
      if (arePlain) {
        const added = links.addValues(records, joined, row);
        edges += added.edges;
        row = added.row;
      }
      if (row < rows.count) edges += this.linkRow(records.first + CELL_WORDS * row, row, scores);
    }
    return edges;
  }

  private linkRow(record: number, row: number, scores: ScoreRule): number {
    const { words, joined, links, sources } = this;
    if (words[record + STATE] < TEXT) return 0;
    let edges = 0;
    links.beginRow(row);
    for (let at = 0, count = scores.passes(row) ? sources.length : 0; at < count; at++) {
      const value = joined[at] + CELL_WORDS * row;
      if (joined[at] !== NOT_JOINED && words[value + STATE] === TEXT) {
        links.add(record, value, sources[at].slots[0]);
        edges++;
      } else if (joined[at] === NOT_JOINED || words[value + STATE] !== ABSENT)
        edges += this.linkChoices(record, row, at);
    }
    if (edges === 0) links.add(record, record, 0);
    return edges;
  }

  /** The first cell of the nodes of some parts that have no lists, as `joinValues` makes them. */
  private join(parts: Column[], prefix: number): number {
    const { kernel, rows } = this;
    if (this.links.showsValues || parts.some(({ rowStarts }: Column): boolean => rowStarts !== undefined))
      return NOT_JOINED;
    const list = kernel.allocateWords(parts.length);
    kernel.words.set(
      parts.map(({ first }: Column): number => first),
      list,
    );
    const texts = parts.reduce(
      (sum: number, part: Column): number => sum + measureValues(kernel, part) + rows.count,
      0,
    );
    const room = Math.min(texts + rows.count * lengthOf(kernel, prefix), rows.count * (LONG_CELL + 1));
    const made = kernel.allocateWords(CELL_WORDS * rows.count);
    const listEnd = list + parts.length;
    kernel.run.joinValues(4 * prefix, VALUE_MARK, 4 * list, 4 * listEnd, rows.count, 4 * made, kernel.allocate(room));
    return made;
  }

  /** Links each of a row's choices of values. Returns how many there were. */
  private linkChoices(record: number, row: number, at: number): number {
    const { links } = this;
    const source = this.sources[at];
    let count = 0;
    source.choices.forEach(row, source.compared, (): void => {
      if (links.showsValues) links.noteWritten(this.findWritten(source));
      links.add(record, this.makeValue(source, this.prefixes[at]), source.slots[0]);
      count++;
    });
    return count;
  }

  /** The chosen parts as they were written, if that is not how they are compared. */
  private findWritten(source: ValueSource): string | undefined {
    const [written, compared] = [source.written, source.compared].map((parts: Column[]): string =>
      listChosen(this.kernel, source, parts, SHOWN_BYTES).join("+"),
    );
    return written === compared ? undefined : written;
  }

  /** The cell of the node of the chosen parts. */
  private makeValue(source: ValueSource, prefix: number): number {
    const { kernel, words } = this;
    const { compared, choices } = source;
    const value = this.values + CELL_WORDS * this.links.count;
    const length = this.measure(source, prefix);
    if (length !== NEEDS_DIGEST) {
      let next = this.recipesEnd;
      words[next++] = value;
      for (let part = 0; part < compared.length; part++) {
        words[next++] = part === 0 ? prefix : this.mark;
        words[next++] = compared[part].first + CELL_WORDS * choices.chosen[part];
      }
      words[next] = 0;
      this.recipesEnd = next + 1;
      this.bytes += length + 1;
    } else {
      const start = this.digests + DIGEST_BYTES * this.links.count;
      const digest = digestValue(source.key, listChosen(kernel, source, compared));
      words[value + START] = start;
      words[value + END] = start + kernel.bytes.write(digest, start, "latin1");
      words[value + STATE] = TEXT;
    }
    return value;
  }

  /**
   * The length of the chosen value's node, less the mark before its last part; or `NEEDS_DIGEST`. States store these
   * nodes, so where a digest begins to stand for a value may never change.
   */
  private measure({ compared, choices }: ValueSource, prefix: number): number {
    const { kernel, words } = this;
    let length = lengthOf(kernel, prefix) + Math.max(0, compared.length - 2);
    for (let part = 0; part < compared.length; part++) {
      const cell = compared[part].first + CELL_WORDS * choices.chosen[part];
      length += lengthOf(kernel, cell);
      // The marks are those of the value as it was written. No type adds an odd byte, but one may drop it.
      const mayBeOdd = (words[cell + MARKS] & ODD_BYTES) !== 0;
      if (length > MAX_PLAIN_VALUE_BYTES || (mayBeOdd && /[\x00-\x1f\x7f\xff]/.test(textOf(kernel, cell))))
        return NEEDS_DIGEST;
    }
    return length;
  }
}

/** The texts of the choice that is being visited, as latin1. */
export function listChosen(kernel: Kernel, { choices }: ValueSource, parts: Column[], mostBytes?: number): string[] {
  return parts.map(({ first }, part: number) => textOf(kernel, first + CELL_WORDS * choices.chosen[part], mostBytes));
}
