// The fast path: plain edges go from the columns' vectors straight into the batch, with no text between. It stops at
// each row that it doubts, for the general parser.
import { NOT_HEX, readHex } from "../../ids/hex";
import { MAX_ID_BYTES } from "../../ids/order";
import { Kind, unpackSmall } from "../../ids/packed";
import type { PairBatch } from "../../ids/pair-batch";
import type { PairFilter } from "../common/filter";
import { listSuspectNulls } from "../common/ids";
import { TokenFilter } from "../common/token-filter";
import { mayBeDamaged } from "../common/value-checks";
import { ABSENT, type ColumnReader } from "./column-reader";
import { packInteger } from "./integers";
import type { ParquetLayout } from "./layout";
import { isPlainText, isPlainUtf8, spelledView, UUID_FORM, Values } from "./values";

const UUID_LENGTH = 36;
const UUID_WORDS = 4;

function headOfUuid(form: number): number {
  return (form << 16) | (UUID_WORDS << 4) | Kind.special;
}

export class EdgeScanner {
  private readonly filter: PairFilter;
  private readonly batch: PairBatch;
  private readonly readers: ColumnReader[];
  private readonly values: Values[];
  private readonly watched: TokenFilter;
  /** Whether an integer or a UUID can be a null marker or excluded. */
  private readonly watchesAll: boolean;
  private readonly keepsUtf8: boolean;

  constructor(filter: PairFilter, layout: ParquetLayout, readers: ColumnReader[]) {
    const markers = [...filter.nulls, ...listSuspectNulls(filter.setup.nulls)];
    this.filter = filter;
    this.batch = filter.batch;
    this.readers = readers;
    this.values = layout.columns.map((column): Values => new Values(column));
    this.watched = new TokenFilter(markers);
    this.watchesAll =
      filter.excludedTokens !== undefined ||
      markers.some((text) => /^-?\d+$/.test(text) || text.length === UUID_LENGTH);
    this.keepsUtf8 = layout.encoding.kind !== "code-page";
  }

  static fits({ setup }: PairFilter, { kind, columns }: ParquetLayout): boolean {
    return kind === "edges" && !setup.linking && columns[2]?.meaning !== "text";
  }

  /** Takes up to `most` rows from a line of the block on, and returns how many. Fewer means that the next is in doubt. */
  scan(line: number, most: number): number {
    const { readers } = this;
    let done = 0;
    while (done < most) {
      let count = most - done;
      for (const reader of readers) count = Math.min(count, reader.fill());
      const taken = this.scanVectors(line + done, count);
      for (const reader of readers) reader.at += taken;
      done += taken;
      if (taken < count) break;
    }
    return done;
  }

  private scanVectors(line: number, count: number): number {
    const { batch, filter } = this;
    const [left, right, scores] = this.readers;
    const [leftValues, rightValues] = this.values;
    let edges = 0;
    let row = 0;
    for (; row < count; row++) {
      const { refCount, wordCount } = batch;
      if (!this.addId(left, leftValues, row) || !this.addId(right, rightValues, row)) {
        batch.refCount = refCount;
        batch.wordCount = wordCount;
        break;
      }
      const score = scores === undefined ? Number.NaN : this.readScore(scores, row);
      if (scores === undefined || filter.passes(score)) edges++;
      else this.unlink(line, row, score);
      filter.trace?.(line + row, score, 1);
      batch.endPair();
    }
    filter.report.edges += edges;
    return row;
  }

  private readScore({ view, starts, ends, at }: ColumnReader, row: number): number {
    return starts[at + row] === ABSENT ? Number.NaN : this.values[2].toNumber(view, starts[at + row], ends[at + row]);
  }

  /** Turns the pair in hand into each end's pair with itself. */
  private unlink(line: number, row: number, score: number): void {
    const { batch } = this;
    const second = batch.refs[--batch.refCount];
    if (second < 0) batch.wordCount = ~second;
    batch.repeat(batch.refCount - 1);
    this.filter.trace?.(line + row, score, 0);
    batch.endPair();
    this.addId(this.readers[1], this.values[1], row);
    batch.repeat(batch.refCount - 1);
  }

  /** False if the value is in doubt. It may have been added all the same. */
  private addId(reader: ColumnReader, values: Values, row: number): boolean {
    const { batch } = this;
    const { words, wordCount } = batch;
    const { view } = reader;
    const entry = (reader.at + row) | 0;
    const start = reader.starts[entry];
    const end = reader.ends[entry];
    if (start === ABSENT) return false;
    if (values.isText) return this.addText(view, start, end);
    if (values.isUuid) {
      words[wordCount] = headOfUuid(UUID_FORM);
      for (let i = 0; i < UUID_WORDS; i++) words[wordCount + 1 + i] = view.getInt32(start + 4 * i, true);
      batch.refs[batch.refCount++] = ~wordCount;
      batch.wordCount = wordCount + 1 + UUID_WORDS;
    } else {
      if (!packInteger(values.form, view, start, end, words, wordCount)) return false;
      const small = unpackSmall(words, wordCount);
      batch.refs[batch.refCount++] = small >= 0 ? small : ~wordCount;
      if (small < 0) batch.wordCount = wordCount + 3;
    }
    return !this.watchesAll || !this.isWatched(spelledView, 0, batch.spell(batch.refCount - 1, spelledView, 0));
  }

  private addText(view: DataView, start: number, end: number): boolean {
    const { batch } = this;
    const { words, wordCount } = batch;
    const form = end - start === UUID_LENGTH ? readHex(view, start, end, words, wordCount + 1) : NOT_HEX;
    if (form !== NOT_HEX) {
      words[wordCount] = headOfUuid(form);
      batch.refs[batch.refCount++] = ~wordCount;
      batch.wordCount = wordCount + 1 + UUID_WORDS;
      return !this.watchesAll || !this.isWatched(view, start, end);
    }
    if (end - start > MAX_ID_BYTES) return false;
    if (!isPlainText(view, start, end) && !(this.keepsUtf8 && isPlainUtf8(view, start, end))) return false;
    if (this.isWatched(view, start, end) || mayBeDamaged(view, start, end)) return false;
    batch.add(view, start, end);
    return true;
  }

  private isWatched(view: DataView, start: number, end: number): boolean {
    return this.watched.mayHold(view, start, end) || this.filter.excludedTokens?.mayHold(view, start, end) === true;
  }
}
