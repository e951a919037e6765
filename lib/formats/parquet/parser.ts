import type { PairBatch } from "../../ids/pair-batch";
import { PairFilter, type Trace } from "../common/filter";
import type { BlockParser, InputBlock } from "../common/format";
import { type BlockReport, createReport, type ParserSetup } from "../common/report";
import { ColumnReader } from "./column-reader";
import { EdgeScanner } from "./edge-scanner";
import { ParquetFault } from "./faults";
import { PageMemory } from "./file";
import type { ParquetLayout, RowRange } from "./layout";
import { ParquetRowParser } from "./rows";

interface Reading {
  layoutNumber: number;
  readers: ColumnReader[];
  rows: ParquetRowParser;
  scanner: EdgeScanner | undefined;
}

/**
 * Turns ranges of rows into pairs. Its readers stay where a range ended, and pass over the rows that other threads
 * took, so a thread decompresses no page or dictionary twice.
 */
export class ParquetParser implements BlockParser<ParquetLayout> {
  private readonly filter: PairFilter;
  private reading: Reading | undefined;
  /** The readers' next row. */
  private place: { group: number; row: number } | undefined;

  constructor(setup: ParserSetup, batch: PairBatch, trace?: Trace) {
    this.filter = new PairFilter(setup, batch, trace);
  }

  parse(_: Uint8Array, block: InputBlock<ParquetLayout>): BlockReport {
    const report = createReport();
    this.filter.report = report;
    const range = block.range as RowRange | undefined;
    if (!range) return report;
    report.lines = range.to - range.from;
    try {
      this.parseRange(this.prepare(block), range);
    } catch (error) {
      this.reading = undefined;
      if (!(error instanceof ParquetFault)) throw error;
      report.refusal = error.fault;
    }
    return report;
  }

  private prepare({ layout, layoutNumber }: InputBlock<ParquetLayout>): Reading {
    if (this.reading?.layoutNumber === layoutNumber) return this.reading;
    const { filter } = this;
    const memory = new PageMemory(layout.maxPageBytes);
    const readers = layout.columns.map((column): ColumnReader => new ColumnReader(column, memory));
    const scanner = EdgeScanner.fits(filter, layout) ? new EdgeScanner(filter, layout, readers) : undefined;
    this.place = undefined;
    this.reading = { layoutNumber, readers, rows: new ParquetRowParser(filter, layout, readers), scanner };
    return this.reading;
  }

  private parseRange({ readers, rows, scanner }: Reading, range: RowRange): void {
    const { fd, group, chunks, groupRows, from, to, rowsBefore } = range;
    const at = this.place?.group === group && this.place.row <= from ? this.place.row : undefined;
    for (const [slot, reader] of readers.entries()) {
      if (at === undefined) reader.open(fd, chunks[slot], groupRows);
      reader.skipRows(from - (at ?? 0));
    }
    for (let row = from; row < to; row++) {
      row += scanner?.scan(row - from, to - row) ?? 0;
      if (row < to) rows.parseRow(row - from, rowsBefore + row + 1);
    }
    if (to === groupRows) for (const reader of readers) reader.checkEnd();
    this.place = { group, row: to };
  }
}
