// Turns ranges of a Parquet file's rows into columns.
import { MiB } from "../../base/bytes";
import { formatCount } from "../../base/text";
import type { Kernel } from "../../kernels/kernel";
import { CELL_WORDS } from "../../kernels/layout";
import { type Column as Cells, countRowsAtOnce, MOST_CELLS, NO_CODE, rowOf } from "../columns/column";
import { decodeColumn } from "../columns/decode";
import { type Origin, Rows, type RowTaker, type ScoreCells, type Traits } from "../columns/rows";
import { type FormatReader, type InputBlock, MAX_LINE_BYTES } from "../common/format";
import { linkingOf, listSharedParents } from "../common/linking";
import type { BlockReport, ParserSetup } from "../common/report";
import { CellMaker } from "./cells";
import { ABSENT, ColumnReader } from "./column-reader";
import { describeColumn } from "./column-uses";
import { ElementCounter } from "./elements";
import { ParquetFault } from "./faults";
import { PageMemory } from "./file";
import type { ParquetLayout, RowRange } from "./layout";
import { toNumber } from "./values";

/** Rows are handed on once a column has about so many bytes of them. */
const MOST_BYTES: number = MiB / 4;
/** What a row holds for each value besides its bytes. */
const VALUE_OVERHEAD = 16;

/**
 * Its column readers stay where a range ended, and pass over the rows that other threads took, so a thread decompresses
 * no page or dictionary twice.
 */
export class ParquetReader implements FormatReader {
  private readonly kernel: Kernel;
  private readonly traits: Traits;
  private readonly readers: ColumnReader[];
  /** For each reader, the fields by whose elements its values are paired with others. */
  private readonly parents: string[][];
  /** The readers' next row. */
  private place: { group: number; row: number } | undefined;

  constructor(
    private readonly layout: ParquetLayout,
    setup: ParserSetup,
    private readonly rules: RowTaker,
  ) {
    this.kernel = rules.kernel;
    const { kind, columns, encoding, isVerbatim } = layout;
    const linking = linkingOf(layout, setup.linking);
    const memory = new PageMemory(layout.maxPageBytes);
    this.traits = {
      linking,
      source: isVerbatim ? "output" : "input",
      isText: encoding.kind !== "bytes",
      isList: kind === "list",
      suspects: layout.suspects,
    };
    const names = columns.map(({ name }): string => name);
    this.parents = names.map((_, slot: number): string[] => listSharedParents(linking, names, slot));
    this.readers = columns.map(
      (column): ColumnReader => new ColumnReader(column, memory, countRowsAtOnce(columns.length)),
    );
  }

  read(_: Buffer, block: InputBlock<unknown>, report: BlockReport): void {
    const range = block.range as RowRange;
    report.lines = range.to - range.from;
    try {
      this.readRange(range, report);
    } catch (error) {
      this.place = undefined;
      if (!(error instanceof ParquetFault)) throw error;
      report.refusal = error.fault;
    }
  }

  private readRange(range: RowRange, report: BlockReport): void {
    const { kernel, readers, traits } = this;
    const { fd, group, chunks, groupRows, from, to, rowsBefore } = range;
    const at = this.place?.group === group && this.place.row <= from ? this.place.row : undefined;
    for (const [slot, reader] of readers.entries()) {
      if (at === undefined) reader.open(fd, chunks[slot], groupRows);
      reader.skipRows(from - (at ?? 0));
    }
    for (let next = from; next < to; ) {
      const [line, number] = [next - from, rowsBefore + next + 1];
      const origin: Origin = {
        kernel,
        report,
        traits,
        joiner: ", ",
        lineOf: (row: number): number => line + row,
        blame: (row, fault) => ({ ...fault, cause: `in row ${number + row}, ${fault.cause}` }),
      };
      next += kernel.withScratch((): number => this.readSome(origin, to - next, number));
    }
    if (to === groupRows) for (const reader of readers) reader.checkEnd();
    this.place = { group, row: to };
  }

  /** Hands on up to `most` rows, of which the first has `number` in the file. Returns how many. */
  private readSome(origin: Origin, most: number, number: number): number {
    const { kernel, layout, readers } = this;
    const { idSlots, kinds, columns: slots } = this.traits.linking;
    let count = Math.min(most, countRowsAtOnce(readers.length));
    for (const reader of readers) if (!reader.hasLists) count = countFitting(reader, count, number);
    const makers = layout.columns.map(
      (column, slot) => new CellMaker(kernel, column, layout.encoding, slot < idSlots, count),
    );
    const counters = readers.map(
      (reader: ColumnReader, slot: number) => new ElementCounter(reader, this.parents[slot]),
    );
    if (readers.some(({ hasLists }: ColumnReader): boolean => hasLists))
      count = this.readLists(makers, counters, count, number);
    const columns = slots.map(
      (_, slot: number): Cells => ({
        ...this.readColumn(slot, makers[slot], count),
        elements: counters[slot].elements,
      }),
    );
    const scores = layout.hasScore ? this.readScores(slots.length, makers[slots.length], count) : undefined;
    const firstUnused = slots.length + Number(layout.hasScore);
    const unused = makers
      .slice(firstUnused)
      .map((maker: CellMaker, at: number) =>
        at < (layout.suspects?.verdicts.length ?? 0)
          ? this.readScores(firstUnused + at, maker, count)
          : this.readColumn(firstUnused + at, maker, count),
      );
    const rows = new Rows(origin, count, columns, scores, unused);
    for (const [slot, cells] of columns.entries()) {
      const { faults, narrowFloat, needsDecoding } = makers[slot];
      const rowAt = (index: number): number => rowOf(cells, cells.first + CELL_WORDS * index);
      for (const [index, fault] of faults) rows.reject(rowAt(index), fault);
      if (narrowFloat) rows.suspect("narrowFloat", rowAt(narrowFloat[0]), narrowFloat[1]);
      // A key's binary values, such as digests, are no text, unless an encoding has been given for them.
      const isRaw = cells.isBinary && layout.encoding.kind === "utf8" && slot >= idSlots && !kinds?.includes(slot);
      if (needsDecoding && !isRaw)
        decodeColumn(rows, cells, layout.encoding, `the value of ${describeColumn(layout.columns[slot])}`);
    }
    this.rules.link(rows);
    return count;
  }

  /** Reads the columns of lists, a row at a time, until there are enough rows or values. Returns how many rows. */
  private readLists(makers: CellMaker[], counters: ElementCounter[], most: number, number: number): number {
    const lists = [...this.readers.entries()].filter(([, { hasLists }]): boolean => hasLists);
    let rows = 0;
    for (let bytes = 0; rows < most && bytes < MOST_BYTES + VALUE_OVERHEAD * MOST_CELLS; rows++) {
      const limit = bytes + MAX_LINE_BYTES;
      for (const [slot, reader] of lists) {
        for (let from = reader.takeFirst(); ; from = reader.at++) {
          reader.passRestOfRow();
          bytes += reader.measure(from, reader.at) + VALUE_OVERHEAD * (reader.at - from);
          if (bytes > limit) throw describeLongRow(number + rows);
          counters[slot].count(from, reader.at, makers[slot].builder.count);
          addElements(makers[slot], reader, from, reader.at);
          if (!reader.continuesRow()) break;
        }
        makers[slot].builder.endRow();
      }
    }
    return rows;
  }

  private readColumn(slot: number, maker: CellMaker, count: number): Cells {
    const reader = this.readers[slot];
    if (reader.hasLists) return maker.finish();
    const coded = this.traits.linking.kinds?.includes(slot) ? this.readDictionary(reader, count) : undefined;
    if (!coded) maker.add(reader, reader.at, reader.at + count);
    reader.at += count;
    return coded ?? maker.finish();
  }

  /** The next rows as codes, if they come from a dictionary of text that is shorter than they are, and is all valid. */
  private readDictionary(reader: ColumnReader, count: number): Cells | undefined {
    const entries = reader.column.meaning === "text" ? reader.listDictionary(count, MOST_BYTES) : undefined;
    if (entries === undefined) return undefined;
    const maker = new CellMaker(this.kernel, reader.column, this.layout.encoding, false, entries.starts.length);
    maker.add(entries, 0, entries.starts.length);
    return maker.needsDecoding ? undefined : { ...maker.finish(), codes: reader.listCodes(count, NO_CODE) };
  }

  private readScores(slot: number, maker: CellMaker, count: number): Float64Array | ScoreCells {
    const { kernel } = this;
    const reader = this.readers[slot];
    const { column, at } = reader;
    reader.at += count;
    if (!["signed", "unsigned", "decimal", "float", "boolean"].includes(column.meaning)) {
      maker.add(reader, at, at + count);
      return maker.finish();
    }
    const first = kernel.allocate(8 * count) >> 3;
    const scores = kernel.doubles.subarray(first, first + count);
    readNumbers(reader, at, scores);
    return scores;
  }
}

function readNumbers({ column, view, starts, ends }: ColumnReader, from: number, into: Float64Array): void {
  for (let row = 0; row < into.length; row++)
    into[row] =
      starts[from + row] === ABSENT ? Number.NaN : toNumber(column, view, starts[from + row], ends[from + row]);
}

/** Adds the elements of a list that are not null. */
function addElements(maker: CellMaker, reader: ColumnReader, from: number, to: number): void {
  for (let start = from, end = from; start < to; start = ++end) {
    while (end < to && reader.starts[end] !== ABSENT) end++;
    if (end > start) maker.add(reader, start, end);
  }
}

/** How many of the next rows of a column without lists, up to `most`, can be handed on at once. */
function countFitting(reader: ColumnReader, most: number, number: number): number {
  let count = Math.min(most, reader.fill());
  while (count > 1 && reader.measure(reader.at, reader.at + count) > MOST_BYTES) count >>= 1;
  if (count === 1 && reader.measure(reader.at, reader.at + 1) > MAX_LINE_BYTES) throw describeLongRow(number);
  return count;
}

function describeLongRow(number: number): ParquetFault {
  const cause = `the values of row ${formatCount(number)} of the Parquet file take more than ${MAX_LINE_BYTES / MiB} MiB`;
  return new ParquetFault(cause, "Write a row for each element of a list, with the list's key beside it.");
}
