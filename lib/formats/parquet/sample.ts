// A file's first rows as text, for guessing its columns.
import { MiB } from "../../base/bytes";
import { findSidedPairs } from "../common/column-names";
import { spellNumber } from "../values/numbers";
import { ABSENT, ColumnReader } from "./column-reader";
import { ParquetFault } from "./faults";
import { PageMemory } from "./file";
import type { Footer } from "./footer";
import type { Column, PageReading, ParquetSample } from "./layout";
import { toText } from "./values";

/** A column with larger pages, such as one of documents, is not worth decompressing for a guess. */
const MAX_PAGE_BYTES: number = 32 * MiB;
const MAX_CELL_BYTES = 256;
const SAMPLE_ROWS = 512;
/** Columns further right are sampled only if their names make them likely IDs, and up to as many again. */
const SAMPLED_COLUMNS = 64;

/** A list gives its first element. A column that cannot be read gives less, since it may not be wanted. */
function sampleColumn(fd: number, footer: Footer, column: Column, setting: PageReading): string[] {
  const cells: string[] = [];
  try {
    const memory = new PageMemory(Math.min(MAX_PAGE_BYTES, setting.maxPageBytes));
    const reader = new ColumnReader(column, memory, SAMPLE_ROWS);
    let entriesLeft = 64 * SAMPLE_ROWS;
    for (const { rows, chunks } of footer.listGroups([column])) {
      reader.open(fd, chunks[0], rows);
      for (let row = 0; row < rows; row++) {
        const entry = reader.takeFirst();
        const start = reader.starts[entry];
        const end = Math.min(reader.ends[entry], start + MAX_CELL_BYTES);
        const text = start === ABSENT ? "" : (toText(column, reader.view, start, end) ?? "");
        if (cells.push(column.meaning === "decimal" ? spellNumber(text) : text) === SAMPLE_ROWS) return cells;
        for (; reader.continuesRow(); reader.at++) if (--entriesLeft === 0) return cells;
      }
    }
  } catch (error) {
    if (!(error instanceof ParquetFault)) throw error;
  }
  return cells;
}

/** A null is empty, and so is a cell that was not sampled, unless it is left out at the row's end. */
export function sampleRows(fd: number, footer: Footer, setting: PageReading): ParquetSample {
  const { columns } = footer;
  const paired = findSidedPairs(columns.map(({ name }: Column): string => name)).flatMap((pair) => pair.columns);
  const likely = new Set(paired.slice(0, SAMPLED_COLUMNS));
  const cells = columns.map((column: Column, at: number): string[] =>
    at < SAMPLED_COLUMNS || likely.has(at) ? sampleColumn(fd, footer, column, setting) : [],
  );
  const width = cells.findLastIndex((column: string[]): boolean => column.length > 0) + 1;
  const sampled = cells.slice(0, width);
  const length = sampled.reduce((most: number, column: string[]): number => Math.max(most, column.length), 0);
  const rows = Array.from({ length }, (_, row: number): string[] => sampled.map((column) => column[row] ?? ""));
  return { rows, isWhole: length < SAMPLE_ROWS };
}
