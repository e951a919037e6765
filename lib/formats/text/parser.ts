import { viewOf } from "../../base/bytes";
import type { PairBatch } from "../../ids/pair-batch";
import { startsWithEntityRow } from "../../rows/entity-cell";
import { PairFilter, type Trace } from "../common/filter";
import type { BlockParser, InputBlock } from "../common/format";
import { type BlockReport, createReport, MANY_TEXT_ROWS, type ParserSetup } from "../common/report";
import { RowLinker } from "../common/row-linker";
import { Cells } from "./cells";
import { isClean } from "./ids";
import { ENTITY_LAYOUT, type Layout } from "./layout";
import { RowParser } from "./rows";
import { type FastScanner, Scanner } from "./scan";
import { planScan, type ScanPlan, watchText } from "./scan-plan";

export interface ParserOptions {
  trace?: Trace;
  fast?: FastScanner;
  /** Lines come one by one, as Hadoop cuts them, so a quote must close on its line. */
  singleLines?: boolean;
  /** Leaves every line to the general parser, which is how the scanners are checked. */
  withoutScanners?: boolean;
}

/** No file's layout has it. */
const ENTITY_LAYOUT_NUMBER = -2;

/** Turns blocks into pairs: clean lines through the scanners, and the rest through the general parser. */
export class Parser implements BlockParser<Layout> {
  private readonly linker: RowLinker | undefined;
  private readonly scanner: Scanner;
  private readonly filter: PairFilter;
  private readonly rows: RowParser;
  /** For a block's start, and for its rest once that has shown enough rows of text. */
  private plans: ScanPlan[] = [];
  private plannedFor = -1;

  constructor(
    setup: ParserSetup,
    batch: PairBatch,
    private readonly options: ParserOptions = {},
  ) {
    this.filter = new PairFilter(setup, batch, options.trace);
    this.linker = setup.linking && new RowLinker(this.filter);
    this.scanner = new Scanner(this.filter, this.linker, options.fast);
    this.rows = new RowParser(this.filter, this.linker);
  }

  /** The next block is the start of a file that detection has not seen. */
  startFile(): void {
    this.rows.isAtFileStart = true;
  }

  parse(buffer: Uint8Array, info: InputBlock<Layout>): BlockReport {
    const { scanner, rows } = this;
    const { length } = info;
    const padded = info.bytes ?? buffer;
    const bytes = Buffer.from(padded.buffer, padded.byteOffset, length);
    const hasEntities = info.layout.kind === "plain" && startsWithEntityRow(bytes);
    const layout = hasEntities ? ENTITY_LAYOUT : info.layout;
    const report = createReport();
    this.filter.report = report;
    if (info.declared) this.filter.addDeclared(info.declared.from, info.declared.to, info.declared.sides);
    if (this.linker) this.linker.isVerbatim = layout.isVerbatim === true;
    if (length === 0) return report;

    padded[length] = 0;
    const view = viewOf(padded);
    const plans = this.planFor(layout, hasEntities ? ENTITY_LAYOUT_NUMBER : info.layoutNumber);
    const highBytes = plans.length > 0 && isClean(bytes, layout.encoding);
    for (const plan of plans) plan.highBytes = highBytes;
    const cells = new Cells(bytes, layout, !this.options.singleLines);
    scanner.lines = 0;
    scanner.edges = 0;
    for (let at = 0; at < length; at = cells.at) {
      const plan = plans.at(report.textRows < MANY_TEXT_ROWS ? 0 : -1);
      if (plan && !rows.isAtFileStart) at = scanner.scan(view, at, length, plan);
      if (at === length) break;
      rows.parseRecord(cells, at, scanner.lines, layout);
      scanner.lines += 1 + cells.breaks;
      if (plan && report.remarks.float) plan.watchesFloats = false;
    }
    report.lines = scanner.lines;
    report.edges += scanner.edges;
    return report;
  }

  private planFor(layout: Layout, layoutNumber: number): ScanPlan[] {
    if (layoutNumber !== this.plannedFor && !this.options.withoutScanners) {
      const plan = planScan(layout, this.filter, this.options.trace !== undefined);
      this.plans = plan ? (layout.isNumeric ? [watchText(plan), plan] : [plan]) : [];
      this.plannedFor = layoutNumber;
    }
    return this.plans;
  }
}
