// Holds millions of stored rows against the few IDs that a refresh or a look-up is about. A Bloom filter, which stays
// in the cache, rules out most cells by the hash of their text. Only the others are packed and looked up in the table.
import { sharedBytes, sharedWords } from "../base/bytes";
import { ABSENT } from "../graph/dictionary";
import { NumberedIds, type SharedIds } from "../graph/numbered-ids";
import { compareBytes } from "../ids/byte-keys";
import { MAX_ID_BYTES } from "../ids/order";
import { packPairs } from "../ids/pack-cells";
import { PairBatch } from "../ids/pair-batch";
import { hashText, withSpelledIds } from "../ids/spelled";
import { getKernel } from "../kernels/kernel";
import * as L from "../kernels/layout";
import type { LineBlock } from "../rows/line-blocks";
import { findInKernel } from "../rows/stored-rows";

/** Each wanted ID sets two bits. With this many for each, another ID passes the filter about once in 50 times. */
const FILTER_BITS_PER_ID = 16;
const LEAST_FILTER_WORDS = 64;

/** Some numbered IDs, and which of them a search is to find. It survives `postMessage`. */
export interface IdSelection {
  table: SharedIds;
  /** 1 for each number whose ID is to be found. */
  isWanted: Uint8Array;
  filter: Int32Array;
}

/** The rows of a block that hold a selected ID, in their order: the place of each among the rows, and its ID's number. */
export interface Matches {
  count: number;
  places: Int32Array;
  numbers: Int32Array;
}

/** The high bits of a hash choose its word of the filter. */
function filterShiftOf(filter: Int32Array): number {
  return Math.clz32(filter.length - 1);
}

/** The low bits of a hash choose two bits of that word. */
function filterBitsOf(hash: number): number {
  return (1 << hash) | (1 << (hash >>> 5));
}

/** Selects the IDs whose numbers pass `test`, or all of them. */
export function selectIds(ids: NumberedIds, test: (id: number) => boolean = () => true): IdSelection {
  const isWanted = sharedBytes(ids.count);
  let count = 0;
  for (let id = 0; id < ids.count; id++) count += isWanted[id] = Number(test(id));
  const words = Math.max(LEAST_FILTER_WORDS, (FILTER_BITS_PER_ID * count) / 32);
  const filter = sharedWords(2 ** Math.ceil(Math.log2(words)));
  const shift = filterShiftOf(filter);
  const batch = new PairBatch((full): void =>
    withSpelledIds(full, ({ hashes }): void => {
      for (let i = 0; i < hashes.length; i++) filter[hashes[i] >>> shift] |= filterBitsOf(hashes[i]);
    }),
  );
  for (let id = 0; id < ids.count; id++) {
    if (isWanted[id] === 0) continue;
    ids.addTo(batch, id);
    batch.endPair();
  }
  batch.flush();
  return { table: ids.share(), isWanted, filter };
}

function isIdLength(length: number): boolean {
  return length > 0 && length <= MAX_ID_BYTES;
}

/** Finds the selected IDs in text. Each thread opens a search of its own. */
export class IdSearch {
  readonly ids: NumberedIds;
  private readonly isWanted: Uint8Array;
  private readonly filter: Int32Array;
  private readonly filterShift: number;
  private readonly batch: PairBatch = new PairBatch((): void => {});
  // For each row of a block that passes the filter, its place among the rows and the number of its ID.
  private places: Int32Array = new Int32Array(0);
  private numbers: Int32Array = new Int32Array(0);

  constructor({ table, isWanted, filter }: IdSelection) {
    this.ids = new NumberedIds(table);
    this.isWanted = isWanted;
    this.filter = filter;
    this.filterShift = filterShiftOf(filter);
  }

  /** The number of a selected ID, or `ABSENT`. The view must have `PADDING` after the text. */
  find(view: DataView, start: number, end: number): number {
    const { batch } = this;
    if (!isIdLength(end - start) || !this.mayHave(hashText(view, start, end))) return ABSENT;
    batch.clear();
    batch.add(view, start, end);
    this.ids.lookUp(batch);
    return this.keepWanted(batch.refs[0]);
  }

  /**
   * Searches one cell of each of the `rows` that `withRows` found in a block. They are looked up in batches, so that
   * their cache misses overlap. The result is valid until the next call.
   */
  findRows({ view, start, stop }: LineBlock, rows: Int32Array, cell: number): Matches {
    const kernel = getKernel();
    const { batch } = this;
    if (this.places.length < rows.length / L.ROW_WORDS) {
      this.places = new Int32Array(rows.length);
      this.numbers = new Int32Array(rows.length);
    }
    const { places, numbers } = this;
    const passed = this.filterRows(rows);
    if (passed === 0) return { count: 0, places, numbers };
    return kernel.withScratch((): Matches => {
      const list = kernel.allocateWords(passed + 1);
      const end = this.listCells(findInKernel(view, start, stop) - start, rows, cell, passed, list);
      // Each cell in the list is replaced by the number of its ID.
      for (let at = list; at < end; at += batch.refCount) {
        batch.clear();
        packPairs(kernel, at, end, batch);
        this.ids.lookUp(batch);
        kernel.words.set(batch.refs.subarray(0, batch.refCount), at);
      }
      return { count: this.keepMatches(passed, kernel.words), places, numbers };
    });
  }

  /** Puts the rows whose hash passes the filter into `places`, and returns how many they are. */
  private filterRows(rows: Int32Array): number {
    const { places } = this;
    let count = 0;
    for (let at = 0; at < rows.length; at += L.ROW_WORDS) if (this.mayHave(rows[at + L.ROW_HASH])) places[count++] = at;
    return count;
  }

  /**
   * Lists the cells of those rows for `packPairs`, from the kernel's word `list` on, and returns the list's end. It sets
   * each row's number to its cell's place in the list. The rows' own places count from the address `base`.
   */
  private listCells(base: number, rows: Int32Array, cell: number, passed: number, list: number): number {
    const kernel = getKernel();
    const { words, view } = kernel;
    const { places, numbers } = this;
    let next = list;
    let last = kernel.allocateWords(L.CELL_WORDS * (passed + 1));
    for (let i = 0, lastHash = 0; i < passed; i++) {
      // Every cell but the first starts one byte after the end of the cell before it.
      const start = base + rows[places[i] + L.ROW_START + cell] + Math.sign(cell);
      const end = base + rows[places[i] + L.ROW_START + cell + 1];
      const hash = rows[places[i] + L.ROW_HASH];
      numbers[i] = ABSENT;
      if (!isIdLength(end - start)) continue;
      // The rows of a large component all have one label, which is listed only once for a run of them.
      const mayRepeat = next > list && hash === lastHash;
      if (!mayRepeat || compareBytes(view, words[last + L.START], words[last + L.END], view, start, end) !== 0) {
        last += L.CELL_WORDS;
        lastHash = hash;
        words[last + L.START] = start;
        words[last + L.END] = end;
        words[last + L.STATE] = L.TEXT;
        words[next++] = last;
      }
      numbers[i] = next - 1;
    }
    // The kernel reads cells two at a time, even at the end of a list of odd length.
    words[next] = last;
    return next;
  }

  /** Gives the rows their numbers from the list, drops those that passed the filter by chance, and counts the rest. */
  private keepMatches(passed: number, words: Int32Array): number {
    const { places, numbers } = this;
    let kept = 0;
    for (let i = 0; i < passed; i++) {
      const id = numbers[i] === ABSENT ? ABSENT : this.keepWanted(words[numbers[i]]);
      if (id === ABSENT) continue;
      places[kept] = places[i];
      numbers[kept++] = id;
    }
    return kept;
  }

  private keepWanted(id: number): number {
    return id !== ABSENT && this.isWanted[id] === 1 ? id : ABSENT;
  }

  private mayHave(hash: number): boolean {
    const bits = filterBitsOf(hash);
    return (this.filter[hash >>> this.filterShift] & bits) === bits;
  }
}
