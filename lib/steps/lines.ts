// The files between jobs. One holds either blocks or plain rows, and may have notes for the driver before those.
import { LF, TAB } from "../base/bytes";
import type { Stage } from "../blocks/block";
import { Graph, type Kind } from "../blocks/kinds";
import { BLOCK_MARK, BlockLine, BlockTotals, keyOfReducer, writeBlock } from "../blocks/line";
import { BlockCutter, type LineBlock } from "../rows/line-blocks";
import type { RowWriter } from "../rows/row-writer";
import { isCensus } from "./census";
import { type RowReader, readRows, writeRows } from "./rows";

/** What was read from such files or written to them, which the driver reconciles. */
export interface LineTotals {
  rows: number;
  bytes: number;
  /** Of the rows that are blocks: their records, and a sum of their checksums. */
  pairs: number;
  checksums: number;
}

export interface LineOptions {
  /** The kind of the plain rows. By default they are labels. */
  holds?: Kind;
  /** Whether plain rows may be those of keys' values. */
  hasValues?: boolean;
  onNote?(json: string): void;
}

/** Gives a stage the records of some lines. */
export class LineReader {
  rows = 0;
  bytes = 0;
  readonly blocks: BlockTotals = new BlockTotals();
  private readonly block: BlockLine = new BlockLine();
  private rowReader: RowReader | undefined;
  private cutter: BlockCutter | undefined;

  constructor(
    private readonly stage: Stage,
    private readonly options: LineOptions = {},
  ) {}

  get totals(): LineTotals {
    return { rows: this.rows, bytes: this.bytes, ...this.blocks };
  }

  /** Takes a piece of a stream, which may end within a line. */
  write(chunk: Uint8Array): void {
    this.cutter ??= new BlockCutter((lines) => this.read(lines));
    this.cutter.write(chunk);
  }

  /** Takes whole lines. */
  read(lines: LineBlock): void {
    const { bytes, stop } = lines;
    let { start } = lines;
    this.bytes += stop - start;
    for (; start < stop && (bytes[start] === BLOCK_MARK || bytes[start] === TAB); this.rows++) {
      const end = bytes.indexOf(LF, start);
      if (bytes[start] === BLOCK_MARK) this.stage.take(this.block.open(bytes.subarray(start, end), this.blocks));
      // Hadoop appends a TAB to a line that is all key.
      else this.options.onNote?.(bytes.toString("utf8", start + 1, bytes[end - 1] === TAB ? end - 1 : end));
      start = end + 1;
    }
    if (start === stop) return;
    const { holds = Graph.label, hasValues = false } = this.options;
    this.rowReader ??= readRows(holds, this.stage, hasValues);
    this.rows += this.rowReader.read({ ...lines, start });
  }

  /** After the last line. It does not flush the stage. */
  finish(): void {
    this.cutter?.finish();
    this.rowReader?.flush();
  }
}

/** How a job's output is written, or that of its mappers. */
export interface LineForm {
  /** Records become plain rows, but for those of the census. */
  asRows?: boolean;
  /** The partitions are dealt out to so many reducers. */
  reducers?: number;
  /** The job has one reducer more, which gets the census. */
  hasCensus?: boolean;
}

/** A stage that writes lines, and adds the blocks among them to `totals`. */
export function writeLines(out: RowWriter, { asRows, reducers = 1, hasCensus }: LineForm, totals: BlockTotals): Stage {
  const rows = asRows ? writeRows(out) : undefined;
  const all = hasCensus ? reducers + 1 : reducers;
  return {
    wants: (): boolean => true,
    batchFor: rows?.batchFor,
    take(block): void {
      const isOfCensus = isCensus(block.kind);
      if (rows && !isOfCensus) rows.take(block);
      else writeBlock(out, keyOfReducer(isOfCensus ? all - 1 : block.partition % reducers, all), block, totals);
    },
    flush: () => rows?.flush(),
  };
}
