// Row groups of required columns, in PLAIN pages with Snappy, which every reader of Parquet knows. A library writes the
// metadata. The values are written here, since it would need a string or a BigInt for each.
import { crc32 } from "node:zlib";
import { ByteWriter } from "hyparquet-writer/src/bytewriter.js";
import { writePageHeader } from "hyparquet-writer/src/datapage.js";
import type { PairBatch } from "../../../ids/pair-batch";
import type { Encoded, EncodedSink, Form, LineEncoder, WrittenRowGroup } from "../form";
import { PlainPages } from "./plain";
import { mostCompressed, SnappyCompressor } from "./snappy";

/** A reader may unpack a whole row group, however well it was compressed. */
const MOST_ROWS: number = 2 ** 20;
const PAGE_INTEGERS: number = 2 ** 15;
/** Random IDs do not compress, so after a page that barely shrank, a column's next pages are stored as they are. */
const POOR_RATIO = { ofBytes: 0.85, ofIntegers: 0.7 };
const SKIPPED_PAGES = 15;

type Chunk = WrittenRowGroup["columns"][number] & { pieces: Uint8Array[] };

function makePageHeader(values: number, plain: number, page: Buffer): Uint8Array {
  const writer = new ByteWriter(32);
  writePageHeader(writer, {
    type: "DATA_PAGE",
    uncompressed_page_size: plain,
    compressed_page_size: page.length,
    // Thrift's integers have a sign.
    crc: crc32(page) | 0,
    data_page_header: {
      num_values: values,
      encoding: "PLAIN",
      definition_level_encoding: "RLE",
      repetition_level_encoding: "RLE",
    },
  });
  return writer.getBytes();
}

export class ParquetEncoder implements LineEncoder {
  readonly encodePairs: LineEncoder["encodePairs"];
  private readonly pages: PlainPages;
  /** The compressed pages of the row group in hand, as they were made. */
  private readonly stored: Buffer;
  private readonly snappy: SnappyCompressor;
  /** For each column, how many more pages are not compressed. */
  private readonly skips: number[] = [];
  private storedBytes = 0;
  private rows = 0;
  private chunks: Chunk[] = [];

  constructor(
    private readonly form: Form,
    private readonly encoded: Encoded,
    private readonly sink: EncodedSink,
  ) {
    this.pages = new PlainPages(form.names.length);
    this.stored = Buffer.allocUnsafeSlow(form.groupBytes + mostCompressed(this.pages.bytes.length));
    this.snappy = new SnappyCompressor(this.pages.bytes, this.stored);
    if (form.idType === "int64" && form.names.length === 2) this.encodePairs = (batch): void => this.addPairs(batch);
  }

  encode(lines: Buffer, view: DataView): void {
    const { pages } = this;
    this.addPages();
    if (this.form.idType === "int64") pages.fillWithIntegers(view, lines.length);
    else pages.fillWithBytes(view, lines.length);
    this.addPages();
  }

  end(): void {
    this.addPages();
    this.writeGroup();
  }

  private addPairs(batch: PairBatch): void {
    this.pages.addIntegerPairs(batch);
    if (this.pages.rows >= PAGE_INTEGERS) this.addPages();
  }

  private addPages(): void {
    const { pages, form } = this;
    if (pages.rows === 0) return;
    for (const column of form.names.keys()) this.addPage(column, pages.rows);
    this.rows += pages.rows;
    pages.clear();
    if (this.storedBytes >= form.groupBytes || this.rows >= MOST_ROWS) this.writeGroup();
  }

  private writeGroup(): void {
    const { rows, chunks, encoded } = this;
    if (rows === 0) return;
    const offset = this.sink(chunks.flatMap(({ pieces }) => pieces));
    encoded.groups.push({ offset, rows, columns: chunks.map(({ plain, stored }) => ({ plain, stored })) });
    encoded.rows += rows;
    this.chunks = [];
    this.rows = 0;
    this.storedBytes = 0;
  }

  private addPage(column: number, values: number): void {
    const { pages, snappy, storedBytes } = this;
    const start = column * pages.stride;
    const plain = pages.ends[column] - start;
    if (this.skips[column]-- > 0) this.storedBytes = snappy.store(start, start + plain, storedBytes);
    else {
      const [width, poor] = this.form.idType === "int64" ? [8, POOR_RATIO.ofIntegers] : [0, POOR_RATIO.ofBytes];
      this.storedBytes = snappy.compress(start, start + plain, width, storedBytes);
      this.skips[column] = this.storedBytes - storedBytes > poor * plain ? SKIPPED_PAGES : 0;
    }
    const page = this.stored.subarray(storedBytes, this.storedBytes);
    const header = makePageHeader(values, plain, page);
    this.chunks[column] ??= { plain: 0, stored: 0, pieces: [] };
    const chunk = this.chunks[column];
    chunk.pieces.push(header, page);
    chunk.plain += header.length + plain;
    chunk.stored += header.length + page.length;
  }
}
