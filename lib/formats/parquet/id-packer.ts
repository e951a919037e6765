// One column's next values as a batch's IDs, with no text between. It stops at a value that it doubts.
import { NOT_HEX, readHex, UUID_LENGTH } from "../../ids/hex";
import { MAX_ID_BYTES } from "../../ids/order";
import { IdKind, unpackSmall } from "../../ids/packed";
import { BATCH_PAIRS, PairBatch } from "../../ids/pair-batch";
import type { PairFilter } from "../common/filter";
import { listSuspectNulls } from "../common/ids";
import { TokenFilter } from "../common/token-filter";
import { mayBeDamaged } from "../common/value-checks";
import { ABSENT, type ColumnReader } from "./column-reader";
import { IntegerForm, packInteger, packSigned } from "./integers";
import type { ParquetLayout } from "./layout";
import { isPlainText, isPlainUtf8, spelledView, UUID_FORM, Values } from "./values";

/** The ref of a null, which no integer of nine digits has. */
export const NO_ID = 1_000_000_000;
const UUID_WORDS = 4;

function headOfUuid(form: number): number {
  return (form << 16) | (UUID_WORDS << 4) | IdKind.special;
}

export class IdPacker {
  /** Its refs are the column's IDs, one a row. Its words are those of the filter's batch. */
  readonly ids: PairBatch;
  private readonly values: Values;
  private readonly watched: TokenFilter;
  private readonly excluded: TokenFilter | undefined;
  /** Whether an integer or a UUID can be a null marker or excluded. */
  private readonly watchesAll: boolean;
  private readonly keepsUtf8: boolean;

  constructor(
    private readonly reader: ColumnReader,
    { batch, nulls, setup, excludedTokens }: PairFilter,
    { encoding }: ParquetLayout,
  ) {
    const markers = [...nulls, ...listSuspectNulls(setup.nulls)];
    this.ids = new PairBatch((): void => {}, BATCH_PAIRS, { refs: new Int32Array(BATCH_PAIRS), words: batch.words });
    this.values = new Values(reader.column);
    this.watched = new TokenFilter(markers);
    this.excluded = excludedTokens;
    this.watchesAll =
      excludedTokens !== undefined || markers.some((text) => /^-?\d+$/.test(text) || text.length === UUID_LENGTH);
    this.keepsUtf8 = encoding.kind !== "code-page";
  }

  /**
   * Packs up to `count` unread entries from word `first` on, and returns how many. Text ends early once it has passed
   * word `last`, and any other column must fit.
   */
  pack(count: number, first: number, last: number): number {
    const { ids, values } = this;
    ids.wordCount = first;
    if (values.isText) return this.packTexts(count, last);
    const packed = values.isUuid ? this.packUuids(count) : this.packIntegers(count);
    for (let row = 0; this.watchesAll && row < packed; row++)
      if (ids.refs[row] !== NO_ID && this.isWatched(spelledView, 0, ids.spell(row, spelledView, 0))) return row;
    return packed;
  }

  private packIntegers(count: number): number {
    const { view, starts, ends, at } = this.reader;
    const { refs, words } = this.ids;
    const { form } = this.values;
    const isInt64 = form === IntegerForm.int64;
    let word = this.ids.wordCount;
    let row = 0;
    for (; row < count; row++) {
      const start = starts[(at + row) | 0];
      if (start === ABSENT) {
        refs[row] = NO_ID;
        continue;
      }
      if (isInt64) packSigned(view.getInt32((start + 4) | 0, true), view.getInt32(start, true), words, word);
      else if (!packInteger(form, view, start, ends[at + row], words, word)) break;
      const small = unpackSmall(words, word);
      refs[row] = small >= 0 ? small : ~word;
      if (small < 0) word = (word + 3) | 0;
    }
    this.ids.wordCount = word;
    return row;
  }

  private packUuids(count: number): number {
    const { view, starts, at } = this.reader;
    const { refs, words } = this.ids;
    let word = this.ids.wordCount;
    for (let row = 0; row < count; row++) {
      const start = starts[at + row];
      refs[row] = start === ABSENT ? NO_ID : ~word;
      if (start === ABSENT) continue;
      words[word++] = headOfUuid(UUID_FORM);
      for (let i = 0; i < UUID_WORDS; i++) words[word++] = view.getInt32(start + 4 * i, true);
    }
    this.ids.wordCount = word;
    return count;
  }

  private packTexts(count: number, last: number): number {
    const { ids, watchesAll } = this;
    const { view, starts, ends, at } = this.reader;
    const { refs, words } = ids;
    let word = ids.wordCount;
    let row = 0;
    for (; row < count && (word < last || row === 0); row++) {
      const start = starts[(at + row) | 0];
      const end = ends[(at + row) | 0];
      if (start === ABSENT) {
        refs[row] = NO_ID;
        continue;
      }
      const form = end - start === UUID_LENGTH ? readHex(view, start, end, words, (word + 1) | 0) : NOT_HEX;
      if (form !== NOT_HEX) {
        if (watchesAll && this.isWatched(view, start, end)) break;
        words[word] = headOfUuid(form);
        refs[row] = ~word;
        word = (word + 1 + UUID_WORDS) | 0;
      } else {
        if (!this.isPlain(view, start, end)) break;
        ids.refCount = row;
        ids.wordCount = word;
        ids.add(view, start, end);
        word = ids.wordCount;
      }
    }
    ids.wordCount = word;
    return row;
  }

  private isPlain(view: DataView, start: number, end: number): boolean {
    if (end - start > MAX_ID_BYTES) return false;
    if (!isPlainText(view, start, end) && !(this.keepsUtf8 && isPlainUtf8(view, start, end))) return false;
    return !this.isWatched(view, start, end) && !mayBeDamaged(view, start, end);
  }

  private isWatched(view: DataView, start: number, end: number): boolean {
    return this.watched.mayHold(view, start, end) || this.excluded?.mayHold(view, start, end) === true;
  }
}
