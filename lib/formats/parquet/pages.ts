// The pages of one column chunk, in order. A header is read by itself, so a page can be passed over unread.
import { crc32 } from "node:zlib";
import { Encodings, PageTypes } from "hyparquet/src/constants.js";
import { KiB } from "../../base/bytes";
import { formatCount } from "../../base/text";
import { describeColumn } from "./column-uses";
import { asFault, damaged, ParquetFault, REWRITE, tooLarge } from "./faults";
import { type Codec, PageBuffer, readAt } from "./file";
import type { Chunk, Column } from "./layout";
import { countIn, type Struct, ThriftOverrun, ThriftWalker } from "./thrift";

/** Only statistics of long values make a header longer. */
const USUAL_HEADER_BYTES: number = KiB / 2;
const MAX_HEADER_BYTES: number = 16 * KiB * KiB;

export interface Page {
  /** Of its header, and of what follows that. */
  position: number;
  bodyPosition: number;
  storedBytes: number;
  bytes: number;
  checksum: number | undefined;
  isDictionary: boolean;
  /** With nulls and empty lists. */
  values: number;
  encoding: string;
  /** In version 1: how the levels are encoded, which lie among the compressed bytes. */
  levelEncodings?: { repetition: string; definition: string };
  /** In version 2: the levels' sizes, which stand uncompressed before the values. */
  levelBytes?: { repetition: number; definition: number };
  isCompressed: boolean;
}

export class PageReader {
  private readonly header: PageBuffer = new PageBuffer();
  private fd = -1;
  private position = 0;
  private end = 0;

  constructor(
    private readonly column: Column,
    private readonly maxBytes: number,
  ) {}

  open(fd: number, { start, end }: Chunk): this {
    this.fd = fd;
    this.position = start;
    this.end = end;
    return this;
  }

  /** The next page that has values. The caller knows that there must be one. */
  next(): Page {
    for (;;) {
      const { position } = this;
      if (position === this.end) throw damaged(`${describeColumn(this.column)} has fewer values than its footer says`);
      try {
        const page = this.readHeader();
        if (page && (page.values > 0 || page.isDictionary)) return page;
      } catch (error) {
        throw asFault(error, `the header of ${this.describe(position)} cannot be read`);
      }
    }
  }

  /** Checks a page, and decompresses all of it but version 2's levels. */
  load(page: Page, codec: Codec, stored: PageBuffer, output: PageBuffer): void {
    const { position, bodyPosition, storedBytes, bytes, checksum, levelBytes } = page;
    const body = readAt(this.fd, bodyPosition, storedBytes, stored.reserve(storedBytes).bytes);
    if (checksum !== undefined && crc32(body) !== checksum >>> 0)
      throw new ParquetFault(`the Parquet file is damaged: ${this.describe(position)} fails its checksum`, REWRITE);
    const start = levelBytes ? levelBytes.repetition + levelBytes.definition : 0;
    output.reserve(bytes - start);
    try {
      if (!page.isCompressed) body.copy(output.bytes, 0, start);
      else if (bytes > start) codec(stored, start, storedBytes, output, bytes - start);
    } catch (error) {
      throw asFault(error, `${this.describe(position)} cannot be decompressed`);
    }
  }

  describe(position: number): string {
    return `the page of ${describeColumn(this.column)} at byte ${formatCount(position)}`;
  }

  private readHeader(): Page | undefined {
    const { position } = this;
    const most = Math.min(this.end - position, MAX_HEADER_BYTES);
    for (let size = Math.min(most, USUAL_HEADER_BYTES); ; size = Math.min(most, 16 * size)) {
      const walker = new ThriftWalker(readAt(this.fd, position, size, this.header.reserve(size).bytes));
      try {
        const header = walker.decodeStruct();
        return this.toPage(header, position, position + walker.at);
      } catch (error) {
        if (!(error instanceof ThriftOverrun) || size === most) throw error;
      }
    }
  }

  /** From a `PageHeader`. Undefined for an index page. */
  private toPage(header: Struct, position: number, bodyPosition: number): Page | undefined {
    const type = PageTypes[countIn(header.field_1, "its type")];
    const bytes = countIn(header.field_2, "its size");
    const storedBytes = countIn(header.field_3, "its size");
    this.position = bodyPosition + storedBytes;
    if (this.position > this.end) throw new Error("the page runs past its column");
    if (type === "INDEX_PAGE") return undefined;
    if (type === undefined) throw new Error("its type is unknown");
    if (Math.max(bytes, storedBytes) > this.maxBytes)
      throw tooLarge("page", Math.max(bytes, storedBytes), this.maxBytes);
    const own = header[type === "DATA_PAGE" ? "field_5" : type === "DICTIONARY_PAGE" ? "field_7" : "field_8"] as Struct;
    const page: Page = {
      position,
      bodyPosition,
      storedBytes,
      bytes,
      checksum: header.field_4 === undefined ? undefined : Number(header.field_4),
      isDictionary: type === "DICTIONARY_PAGE",
      values: countIn(own?.field_1, "its number of values"),
      encoding: nameEncoding(type === "DATA_PAGE_V2" ? own.field_4 : own.field_2),
      isCompressed: type !== "DATA_PAGE_V2" || own.field_7 !== false,
    };
    if (type === "DATA_PAGE")
      page.levelEncodings = { definition: nameEncoding(own.field_3), repetition: nameEncoding(own.field_4) };
    if (type === "DATA_PAGE_V2") {
      const [definition, repetition] = [own.field_5, own.field_6].map((size) => countIn(size, "its levels' size"));
      if (definition + repetition > Math.min(bytes, storedBytes) || (!page.isCompressed && bytes !== storedBytes))
        throw new Error("its sizes disagree");
      page.levelBytes = { definition, repetition };
    }
    return page;
  }
}

function nameEncoding(field: unknown): string {
  return Encodings[countIn(field, "an encoding")] ?? `number ${field}`;
}
