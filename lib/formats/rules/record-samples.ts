// Samples records for what only all rows together can show. driver/input/record-hazards.ts judges the samples.
import { crc32 } from "node:zlib";
import { COMMA, SPACE } from "../../base/bytes";
import type { Kernel } from "../../kernels/kernel";
import { CELL_WORDS, END, START, STATE, TEXT } from "../../kernels/layout";
import { type Column, ColumnBuilder, hashColumn, lengthOf, rowOf, textOf } from "../columns/column";
import type { Rows } from "../columns/rows";
import { findingsOf } from "../common/report";
import { LowestRanks, type SampleEntry, type Topic } from "../common/samples";
import { trimText } from "../text/ids";
import { gatherCells, listWith } from "../values/cells";
import { type DateSort, findSort } from "../values/date";
import { addPieces } from "../values/lists";
import { compareColumn, type TypeName } from "../values/types";
import { readingOf, type ValueSource } from "./keys";
import { listChosen } from "./link-records";

/** The facts of each topic's entries, which travel as JSON. `check` is a second hash of a value, beside its rank. */
export interface Facts {
  /** A record's value, and the table and the source that it comes from. */
  ids: [id: string, table: number, source: string, key: number, check: number];
  /** A value of a column that names each row's source. */
  sources: [column: string, isSure: boolean, value: string];
  /** A value of a key; or, with the separator, a piece of one of its cells. `whole` checks a cell that is surely a list. */
  lists: [key: number, check: number, separator?: string, whole?: number];
  dates: [key: number, part: number, sort: DateSort];
  /** A line of `--exclude` without a column, which has matched. */
  excluded: [type: TypeName, check: number, matched: "record" | "value"];
}

const SHOWN_BYTES = 80;
/** Longer IDs are not counted up, so two tables do not share them by chance. */
const LONGEST_COUNTER = 18;
/** Integers below this are their own rank, so that the sample has the first records even of a small table. */
const FIRST_RECORDS = 64;
/** No longer cell is cut to see whether it is a list. */
const LONGEST_LIST = 16_384;
const AT_SIGN = 0x40;
const OPEN_BRACKET = 0x5b;
const SEMICOLON = 0x3b;
const BAR = 0x7c;

/** An ID's value if it is an integer below `FIRST_RECORDS`. */
function readFirstNumber(kernel: Kernel, cell: number): number | undefined {
  if (kernel.words[cell + STATE] < TEXT || lengthOf(kernel, cell) > 2) return undefined;
  const id = textOf(kernel, cell);
  return /^\d+$/.test(id) && Number(id) < FIRST_RECORDS ? Number(id) : undefined;
}

export class RecordSampler {
  /** What earlier rows have reported, which need not be reported again. */
  private readonly reported = new Map<Topic, LowestRanks>();
  private readonly knownSources = new Set<number>();
  private readonly knownSorts = new Set<string>();

  constructor(private readonly kernel: Kernel) {}

  /** `table` is set if the input has several, and `sourceColumn` is that of the traits' `suspects.source`. */
  sampleIds(rows: Rows, ids: Column, sources: ValueSource[], table?: number, sourceColumn?: Column): void {
    const { kernel } = this;
    const suspect = rows.origin.traits.suspects?.source;
    const sourceOf = (row: number): string =>
      sourceColumn ? trimText(textOf(kernel, sourceColumn.first + CELL_WORDS * row, SHOWN_BYTES)) : "";
    if (suspect && sourceColumn) {
      const hashes = hashColumn(kernel, sourceColumn);
      for (let row = 0; row < rows.count && this.sampleOf("sources").limit > 0; row++) {
        if (this.knownSources.has(hashes[row]) || rows.isDropped(row)) continue;
        this.knownSources.add(hashes[row]);
        this.add(rows, "sources", 0, [suspect.column, suspect.isSure, sourceOf(row)], row, sourceOf(row));
      }
    }
    if (table === undefined && sourceColumn === undefined) return;
    const addRecord = (cell: number, rank: number): void => {
      const row = rowOf(ids, cell);
      if (lengthOf(kernel, cell) > LONGEST_COUNTER) return;
      const id = textOf(kernel, cell);
      for (const source of id.includes("@") ? [] : sources) {
        if (source.slots.includes(0)) continue;
        source.choices.forEach(row, source.compared, (): void => {
          const check = crc32(listChosen(kernel, source, source.compared).join("\n"));
          this.add(rows, "ids", rank, [id, table ?? 0, sourceOf(row), source.key, check], row);
        });
      }
    };
    for (let cell = ids.first; cell < ids.first + CELL_WORDS * ids.count; cell += CELL_WORDS) {
      const number = readFirstNumber(kernel, cell);
      if (number !== undefined && number < this.sampleOf("ids").limit) addRecord(cell, number);
    }
    this.forEachLow("ids", ids, (cell: number, rank: number): void => {
      if (readFirstNumber(kernel, cell) === undefined) addRecord(cell, rank);
    });
  }

  /** For the keys that are not compound: their values, and the pieces of the cells that may be lists. */
  sampleLists(rows: Rows, sources: ValueSource[]): void {
    const { kernel } = this;
    for (const { key, slots, parts, written, compared } of sources) {
      if (slots.length > 1 || written[0].isBinary) continue;
      this.forEachLow("lists", compared[0], (cell: number, rank: number): void =>
        this.add(rows, "lists", rank, [key, this.check(cell)], rowOf(compared[0], cell)),
      );
      const { first, count } = written[0];
      const marked =
        slots[0] > 0 ? listWith(kernel, count, (list) => kernel.run.findSeparators(4 * first, count, list)) : [];
      if (marked.length === 0) continue;
      const builder = new ColumnBuilder(kernel, marked.length);
      const origins: { cell: number; separator: string }[] = [];
      for (const cell of marked) {
        const separator = this.guessSeparator(cell, parts[0].type);
        if (separator === undefined) continue;
        addPieces(kernel, cell, separator, builder);
        while (origins.length < builder.count) origins.push({ cell, separator });
      }
      const pieces = compareColumn(builder.finish(), parts[0].type, readingOf(rows));
      this.forEachLow("lists", pieces, (piece: number, rank: number): void => {
        const { cell, separator } = origins[(piece - pieces.first) / CELL_WORDS];
        const whole = cell - first + compared[0].first;
        // A phone number that ends in a comma is its own only piece.
        if (kernel.words[whole + STATE] < TEXT || textOf(kernel, whole) === textOf(kernel, piece)) return;
        const text = textOf(kernel, cell, SHOWN_BYTES);
        // Pieces that are no addresses are often shared by cells that are one value each, such as `auth0|7` and `[3, 5]`.
        const isSure = textOf(kernel, piece).includes("@") || (parts[0].type !== "exact" && text.startsWith("["));
        const facts: Facts["lists"] = [key, this.check(piece), separator, isSure ? this.check(whole) : undefined];
        this.add(rows, "lists", rank, facts, rowOf(written[0], cell), text);
      });
    }
  }

  /** Which sorts of dates each part of the type `date` has. */
  sampleDates(rows: Rows, sources: ValueSource[]): void {
    const { kernel, knownSorts } = this;
    for (const { key, parts, written, compared } of sources) {
      for (const [part, column] of compared.entries()) {
        for (const sort of parts[part].type === "date" ? (["day", "unordered"] as const) : []) {
          const name = `${key} ${part} ${sort}`;
          if (knownSorts.has(name)) continue;
          const end = column.first + CELL_WORDS * column.count;
          let cell = findSort(kernel, column.first, end, sort);
          while (cell < end && rows.isDropped(rowOf(column, cell)))
            cell = findSort(kernel, cell + CELL_WORDS, end, sort);
          if (cell === end) continue;
          const text = textOf(kernel, cell - column.first + written[part].first, SHOWN_BYTES);
          this.add(rows, "dates", 0, [key, part, sort], rowOf(column, cell), text);
          knownSorts.add(name);
        }
      }
    }
  }

  /** `cells` of a column have matched lines of `--exclude` that name no column. Values have been compared already. */
  sampleExcluded(rows: Rows, column: Column, cells: number[], type: TypeName, matched: "record" | "value"): void {
    if (cells.length === 0) return;
    const { kernel } = this;
    const found = gatherCells(kernel, cells);
    const compared = matched === "record" ? compareColumn(found, type, readingOf(rows)) : found;
    this.forEachLow("excluded", compared, (cell: number, rank: number): void => {
      const own = cells[(cell - compared.first) / CELL_WORDS];
      const text = textOf(kernel, own, SHOWN_BYTES);
      this.add(rows, "excluded", rank, [type, this.check(cell), matched], rowOf(column, own), text);
    });
  }

  /** In text, a comma before a blank is prose, unless the cell has email addresses or is a printed array. */
  private guessSeparator(cell: number, type: TypeName): string | undefined {
    const { bytes, words } = this.kernel;
    if (lengthOf(this.kernel, cell) > LONGEST_LIST) return undefined;
    let [hasComma, isProse, hasAddress] = [false, false, false];
    for (let at = words[cell + START]; at < words[cell + END]; at++) {
      const byte = bytes[at];
      if (byte === SEMICOLON || byte === BAR) return String.fromCharCode(byte);
      hasComma ||= byte === COMMA;
      isProse ||= byte === COMMA && bytes[at + 1] === SPACE && type !== "exact" && type !== "phone";
      hasAddress ||= byte === AT_SIGN;
    }
    return bytes[words[cell + START]] === OPEN_BRACKET || (hasComma && (hasAddress || !isProse)) ? "," : undefined;
  }

  private check(cell: number): number {
    const { bytes, words } = this.kernel;
    return crc32(bytes.subarray(words[cell + START], words[cell + END]));
  }

  private forEachLow(topic: Topic, { first, count }: Column, visit: (cell: number, rank: number) => unknown): void {
    const { kernel } = this;
    const sample = this.sampleOf(topic);
    const low = listWith(kernel, 2 * count, (list) => kernel.run.findLowRanks(4 * first, count, sample.limit, list));
    for (let i = 0; i < low.length; i += 2) if (low[i + 1] < sample.limit) visit(low[i], low[i + 1]);
  }

  private sampleOf(topic: Topic): LowestRanks {
    const sample = this.reported.get(topic) ?? new LowestRanks();
    this.reported.set(topic, sample);
    return sample;
  }

  private add<T extends Topic>(rows: Rows, topic: T, rank: number, facts: Facts[T], row: number, text?: string): void {
    if (rows.isDropped(row)) return;
    const reported = this.sampleOf(topic);
    const { limit } = reported;
    const entry: SampleEntry = [rank, JSON.stringify(facts)];
    if (text !== undefined) entry.push({ text, line: rows.origin.lineOf(row) });
    const isNew = reported.add(entry);
    if (!isNew && reported.limit === limit) return;
    const { samples } = findingsOf(rows.origin.report);
    const sample =
      samples.find((each) => each.topic === topic) ?? samples[samples.push({ topic, limit, entries: [] }) - 1];
    sample.limit = reported.limit;
    if (isNew) sample.entries.push(entry);
  }
}
