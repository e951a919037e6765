// One column of a row group, as vectors of entries. An entry is a value, or a null or an empty list in its place.
import { PADDING, viewOf, viewOfText } from "../../base/bytes";
import { PageCursor } from "./bits";
import { openCodec } from "./codecs";
import { describeColumn } from "./column-uses";
import { type Decoder, indexDictionary, lookUp, openDecoder, type PageDictionary, takeSized } from "./encodings";
import { asFault, damaged, unsupported } from "./faults";
import { type Codec, PageBuffer, type PageMemory } from "./file";
import type { Chunk, Column } from "./layout";
import { type Page, PageReader } from "./pages";
import { RleReader } from "./rle";

/** The start of an entry that has no value. */
export const ABSENT = -1;

/** Where some entries' values lie in `view`, which has padding. */
export interface Vector {
  view: DataView;
  starts: Int32Array;
  ends: Int32Array;
}

export class ColumnReader implements Vector {
  readonly hasLists: boolean;
  /** The vector, of which entries `at` to `count` are unread. */
  view: DataView = viewOf(new Uint8Array(0));
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  at = 0;
  count = 0;
  /** An entry's repetition level is 0 if it starts a row. */
  private readonly repetitions: Int32Array;
  private readonly definitions: Int32Array;
  /** If the page has a dictionary: the index of each of the vector's values. Nulls have none. */
  private readonly codes: Int32Array;
  private present = 0;
  private readonly pages: PageReader;
  private readonly buffers: Record<"page" | "dictionary" | "scratch", PageBuffer>;
  private codec!: Codec;
  /** The entries after the vector: in the row group, and of those in the page. */
  private groupLeft = 0;
  private pageLeft = 0;
  private page!: Page;
  private levels: { repetition?: RleReader; definition?: RleReader } = {};
  private values!: PageCursor;
  /** Opened at a page's first value, since a page of nulls may hold nothing to open. */
  private decoder: Decoder | undefined;
  /** Loaded when a page needs it: a writer turns to plain pages once its dictionary is full. */
  private dictionaryPage: Page | undefined;
  private dictionary: PageDictionary | undefined;

  constructor(
    readonly column: Column,
    private readonly memory: PageMemory,
    private readonly vectorEntries: number,
  ) {
    this.hasLists = column.maxRepetition > 0;
    this.starts = new Int32Array(vectorEntries);
    this.ends = new Int32Array(vectorEntries);
    this.repetitions = new Int32Array(vectorEntries);
    this.definitions = new Int32Array(vectorEntries);
    this.codes = new Int32Array(vectorEntries);
    this.pages = new PageReader(column, memory.maxPageBytes);
    this.buffers = {
      page: new PageBuffer(memory),
      dictionary: new PageBuffer(memory),
      scratch: new PageBuffer(memory),
    };
    const { constant } = column;
    if (constant === undefined) return;
    this.view = viewOfText(constant ?? "");
    this.starts.fill(constant === null ? ABSENT : 0);
    this.ends.fill(constant?.length ?? 0);
  }

  /** Goes to the first row of a row group. */
  open(fd: number, chunk: Chunk | null, rows: number): void {
    this.at = this.count = this.pageLeft = 0;
    this.groupLeft = chunk?.values ?? rows;
    this.dictionary = this.dictionaryPage = undefined;
    if (!chunk) return;
    this.pages.open(fd, chunk);
    this.codec = openCodec(chunk.codec);
  }

  /** Makes sure that the vector has an unread entry, and returns how many. */
  fill(): number {
    if (this.at < this.count) return this.count - this.at;
    if (this.groupLeft === 0) throw damaged(`${describeColumn(this.column)} has fewer rows than its row group`);
    const isStored = this.column.constant === undefined;
    if (isStored && this.pageLeft === 0) this.openPage(this.nextPage());
    const count = Math.min(this.vectorEntries, isStored ? this.pageLeft : this.groupLeft);
    if (isStored) this.decode(count);
    this.groupLeft -= count;
    this.at = 0;
    this.count = count;
    return count;
  }

  /** The first entry of the next row, which it passes. */
  takeFirst(): number {
    this.fill();
    if (this.repetitions[this.at] !== 0) throw damaged(`${describeColumn(this.column)} starts within a list`);
    return this.at++;
  }

  /** Whether the next entry belongs to the row in hand. The entries before it may be gone afterwards. */
  continuesRow(): boolean {
    if (this.column.maxRepetition === 0 || (this.at === this.count && this.groupLeft === 0)) return false;
    this.fill();
    return this.repetitions[this.at] !== 0;
  }

  /** Passes the vector's further entries of the row in hand. */
  passRestOfRow(): void {
    while (this.at < this.count && this.repetitions[this.at] !== 0) this.at++;
  }

  /** How deep the list is in which an entry starts a new element; 0 if it starts a row. */
  repetitionOf(entry: number): number {
    return this.repetitions[entry];
  }

  /** The bytes of some entries' values. */
  measure(from: number, to: number): number {
    const { starts, ends, column } = this;
    if (column.width > 0) return column.width * (to - from);
    let bytes = 0;
    for (let entry = from; entry < to; entry++) if (starts[entry] !== ABSENT) bytes += ends[entry] - starts[entry];
    return bytes;
  }

  /** The dictionary's values, if the vector's come from one that is within these limits. */
  listDictionary(mostValues: number, mostBytes: number): Vector | undefined {
    const { dictionary, page } = this;
    if (!dictionary || !page.encoding.endsWith("DICTIONARY")) return undefined;
    const { view, count } = dictionary;
    if (count === 0 || count > mostValues || (this.dictionaryPage as Page).bytes > mostBytes) return undefined;
    const entries: Vector = { view, starts: new Int32Array(count), ends: new Int32Array(count) };
    const indexes = entries.starts.map((_, index: number): number => index);
    lookUp(dictionary, this.column.width, indexes, entries.starts, entries.ends, count);
    return entries;
  }

  /** The places in that dictionary of the next entries, with `none` for a null. It does not pass them. */
  listCodes(count: number, none: number): Int32Array {
    const { codes, starts, at } = this;
    if (this.present === this.count) return codes.subarray(at, at + count);
    let value = 0;
    return starts.map((start: number): number => (start === ABSENT ? none : codes[value++])).subarray(at, at + count);
  }

  /** Without lists, a page's header tells its rows, and whole pages are passed over unread. */
  skipRows(rows: number): void {
    const { maxRepetition, constant } = this.column;
    for (let left = rows; left > 0; ) {
      if (maxRepetition > 0) {
        for (this.takeFirst(); this.continuesRow(); ) this.at++;
        left--;
      } else if (this.at < this.count || constant !== undefined || this.pageLeft > left) {
        const count = Math.min(left, this.fill());
        this.at += count;
        left -= count;
      } else {
        const page = this.pageLeft > 0 ? undefined : this.nextPage();
        if (page && page.values > left) this.openPage(page);
        else {
          const count = page?.values ?? this.pageLeft;
          this.groupLeft -= count;
          this.pageLeft = 0;
          left -= count;
        }
      }
    }
  }

  /** After the row group's last row. */
  checkEnd(): void {
    if (this.at < this.count || this.groupLeft > 0)
      throw damaged(`${describeColumn(this.column)} has more rows than its row group`);
  }

  private nextPage(): Page {
    let page = this.pages.next();
    if (page.isDictionary && !this.dictionaryPage) {
      this.dictionaryPage = page;
      page = this.pages.next();
    }
    if (page.isDictionary || page.values > this.groupLeft)
      throw damaged(`${this.pages.describe(page.position)} does not fit its column`);
    return page;
  }

  private openPage(page: Page): void {
    const { pages, column } = this;
    const { levelBytes, levelEncodings } = page;
    this.page = page;
    pages.load(page, this.codec, this.memory.stored, this.buffers.page);
    const uncompressed = levelBytes ? levelBytes.repetition + levelBytes.definition : 0;
    this.values = new PageCursor(this.buffers.page.view, 0, page.bytes - uncompressed);
    // A copy, since the next page of any column overwrites the stored page.
    const levels = viewOf(Buffer.concat([this.memory.stored.bytes.subarray(0, uncompressed), Buffer.alloc(PADDING)]));
    const openLevels = (kind: "repetition" | "definition", most: number, start: number): RleReader | undefined => {
      if (most === 0) return undefined;
      if (levelEncodings && levelEncodings[kind] !== "RLE")
        throw unsupported(`has levels in the encoding ${levelEncodings[kind]}`);
      const cursor = levelBytes ? new PageCursor(levels, start, start + levelBytes[kind]) : takeSized(this.values);
      return new RleReader(cursor, 32 - Math.clz32(most));
    };
    try {
      const repetition = openLevels("repetition", column.maxRepetition, 0);
      this.levels = {
        repetition,
        definition: openLevels("definition", column.maxDefinition, levelBytes?.repetition ?? 0),
      };
    } catch (error) {
      throw this.blamePage(error);
    }
    this.decoder = undefined;
    this.pageLeft = page.values;
  }

  private decode(count: number): void {
    const { starts, ends, definitions, column } = this;
    try {
      this.levels.repetition?.read(this.repetitions, count);
      const present = this.readDefinitions(count);
      this.present = present;
      if (present > 0) {
        this.decoder ??= this.openDecoder();
        this.view = this.decoder(starts, ends, present);
      }
      for (let entry = count - 1, value = present - 1; entry > value; entry--) {
        const isPresent = definitions[entry] === column.maxDefinition;
        if (isPresent) ends[entry] = ends[value];
        starts[entry] = isPresent ? starts[value--] : ABSENT;
      }
    } catch (error) {
      throw this.blamePage(error);
    }
    this.pageLeft -= count;
  }

  /** Returns how many entries have a value. If all do, `definitions` may be left as it was. */
  private readDefinitions(count: number): number {
    const { definitions } = this;
    const { maxDefinition } = this.column;
    const { definition } = this.levels;
    if (!definition || definition.passEqual(maxDefinition, count)) return count;
    definition.read(definitions, count);
    let present = 0;
    for (let i = 0; i < count; i++) {
      if (definitions[i] > maxDefinition) throw new Error("a level is out of range");
      if (definitions[i] === maxDefinition) present++;
    }
    return present;
  }

  private openDecoder(): Decoder {
    return openDecoder(this.page.encoding, {
      column: this.column,
      cursor: this.values,
      scratch: this.buffers.scratch,
      maxBytes: this.memory.maxPageBytes,
      codes: this.codes,
      getDictionary: (): PageDictionary => (this.dictionary ??= this.loadDictionary()),
    });
  }

  private loadDictionary(): PageDictionary {
    const page = this.dictionaryPage;
    if (!page?.encoding.startsWith("PLAIN")) throw new Error("its dictionary is missing");
    this.pages.load(page, this.codec, this.memory.stored, this.buffers.dictionary);
    return indexDictionary(this.buffers.dictionary.view, page.bytes, page.values, this.column);
  }

  private blamePage(error: unknown): unknown {
    return asFault(error, `${this.pages.describe(this.page.position)} cannot be decoded`);
  }
}
