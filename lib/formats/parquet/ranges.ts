// Cuts row groups into ranges of rows: small enough to share among threads, and to hold back while a table grows.
import { MiB } from "../../base/bytes";
import { MAX_ID_BYTES } from "../../ids/order";
import type { Footer, RowGroup } from "./footer";
import { type Chunk, type ParquetLayout, RANGE_BYTES, type RowRange } from "./layout";
import { type Page, PageReader } from "./pages";

/** A page of up to so many ranges is kept whole, since each thread that took a part would decompress it all. */
const MOST_RANGES_IN_PAGE = 12;
/** However well a value is encoded, it takes about this much once it is read. */
const LEAST_INTEGER_BYTES = 16;
const LEAST_TEXT_BYTES = 32;

/** What the bundle and its objects take in a thread. */
const OWN_BYTES: number = 4 * MiB;
/** The libraries' codecs return a new buffer for each page, and V8 lets this much of them gather. */
const GARBAGE_BYTES: number = 32 * MiB;

export interface ParquetExtent {
  rows: number;
  /** In the wanted columns, with nulls. */
  values: number;
  /** About what those would take as text. */
  textBytes: number;
  /** The row group in which they take most. */
  largest: RowGroup;
}

let groupCount = 0;

function weigh({ chunks, rows }: RowGroup, { columns }: ParquetLayout): number {
  return chunks.reduce((sum: number, chunk: Chunk | null, slot: number): number => {
    const least =
      columns[slot].width === 0 || columns[slot].meaning === "uuid" ? LEAST_TEXT_BYTES : LEAST_INTEGER_BYTES;
    // A damaged size must not leave one row to a range.
    const values = chunk?.values ?? rows;
    return sum + Math.max(least * values, Math.min(chunk?.bytes ?? 0, MAX_ID_BYTES * values));
  }, 0);
}

function* listPages(fd: number, chunk: Chunk, slot: number, layout: ParquetLayout): Generator<Page> {
  const pages = new PageReader(layout.columns[slot], layout.maxPageBytes).open(fd, chunk);
  for (let values = 0; values < chunk.values; ) {
    const page = pages.next();
    if (!page.isDictionary) values += page.values;
    yield page;
  }
}

/** The rows of each page of the largest column that has no lists, or else of the whole row group. */
function* listPageRows(fd: number, { chunks, rows }: RowGroup, layout: ParquetLayout): Generator<number> {
  const sizes = chunks.map((chunk, slot): number =>
    chunk && layout.columns[slot].maxRepetition === 0 ? chunk.bytes : -1,
  );
  const slot = sizes.indexOf(sizes.reduce((a: number, b: number): number => Math.max(a, b), 0));
  if (slot < 0) yield rows;
  else for (const page of listPages(fd, chunks[slot] as Chunk, slot, layout)) if (!page.isDictionary) yield page.values;
}

/** What values would take that are as long as those of their dictionaries, which no size in the footer shows. */
function weighByDictionaries(fd: number, { chunks }: RowGroup, layout: ParquetLayout): number {
  return chunks.reduce((sum: number, chunk: Chunk | null, slot: number): number => {
    const [first] = chunk && layout.columns[slot].width === 0 ? listPages(fd, chunk, slot, layout) : [];
    const mean = first?.isDictionary && first.values > 0 ? first.bytes / first.values : 0;
    return sum + Math.min(mean, MAX_ID_BYTES) * (chunk?.values ?? 0);
  }, 0);
}

/** Where each range of a row group ends: between pages, unless one is very large. */
function* listEnds(fd: number, group: RowGroup, layout: ParquetLayout): Generator<number> {
  const wanted = Math.ceil(
    (RANGE_BYTES * group.rows) / Math.max(weigh(group, layout), weighByDictionaries(fd, group, layout)),
  );
  let from = 0;
  let to = 0;
  for (const rows of listPageRows(fd, group, layout)) {
    to = Math.min(group.rows, to + rows);
    if (rows > MOST_RANGES_IN_PAGE * wanted) for (from += wanted; from < to; from += wanted) yield from;
    else if (2 * (to - from) < wanted && to < group.rows) continue;
    from = to;
    yield to;
  }
}

export function* listRanges(fd: number, footer: Footer, layout: ParquetLayout): Generator<RowRange> {
  let rowsBefore = 0;
  for (const rowGroup of footer.listGroups(layout.columns)) {
    const group = groupCount++;
    let from = 0;
    for (const to of listEnds(fd, rowGroup, layout)) {
      yield { fd, group, chunks: rowGroup.chunks, groupRows: rowGroup.rows, from, to, rowsBefore };
      from = to;
    }
    rowsBefore += rowGroup.rows;
  }
}

/** This also checks the whole footer, before any row is read. */
export function measureExtent(footer: Footer, layout: ParquetLayout): ParquetExtent {
  const extent: ParquetExtent = { rows: 0, values: 0, textBytes: 0, largest: { rows: 0, chunks: [] } };
  let most = 0;
  for (const group of footer.listGroups(layout.columns)) {
    const bytes = weigh(group, layout);
    extent.rows += group.rows;
    for (const chunk of group.chunks) extent.values += chunk?.values ?? group.rows;
    extent.textBytes += bytes;
    if (bytes > most) [most, extent.largest] = [bytes, group];
  }
  return extent;
}

/** What a thread holds of a row group: of each column a page and the dictionary with its index, and one page as stored. */
export function measurePages(fd: number, { chunks }: RowGroup, layout: ParquetLayout): number {
  let total = 0;
  let stored = 0;
  for (const [slot, chunk] of chunks.entries()) {
    let most = 0;
    for (const { isDictionary, bytes, storedBytes } of chunk ? listPages(fd, chunk, slot, layout) : []) {
      if (isDictionary) total += 2 * bytes;
      else most = Math.max(most, bytes);
      // A library's codec has a copy of both forms.
      stored = Math.max(stored, 2 * storedBytes + bytes);
    }
    total += most;
  }
  const leavesGarbage = chunks.some((chunk) => chunk !== null && !/UNCOMPRESSED|LZ4/.test(chunk.codec));
  return total + stored + OWN_BYTES + (leavesGarbage ? GARBAGE_BYTES : 0);
}
