// A pass over stored rows. Threads and mappers run the same one, each on its share of the blocks.
import type { LineBlock } from "../rows/line-blocks";
import type { Sink } from "../rows/row-writer";
import { tallyLines } from "../rows/stored-rows";
import type { Table, Tally } from "./tables";

/** A sink for each table that the caller wants. The passes that find or count rows write their results to `labels`. */
export type Sinks = Partial<Record<Table, Sink>>;

/** What a pass read. */
export interface Reading extends Tally {
  bytes: number;
  badRows: number;
}

export type Tallies = Partial<Record<Table, Tally>>;

/** The base of all passes. Used by itself, it only counts and sums lines, which need not be rows of labels. */
export class Pass {
  protected badRows = 0;
  private rows = 0;
  private bytes = 0;
  private checksum = 0;

  /** If `isChecked`, it sums the rows that it reads. */
  constructor(protected readonly isChecked: boolean) {}

  get reading(): Reading {
    const checksum = this.isChecked ? this.checksum : 0;
    return { rows: this.rows, bytes: this.bytes, badRows: this.badRows, checksum };
  }

  take(block: LineBlock): void {
    this.count(block, tallyLines(block.view, block.start, block.stop));
  }

  /** `isFirst` is true for exactly one of the threads or mappers, which writes what must appear only once. */
  end(_isFirst: boolean): Tallies {
    return {};
  }

  protected count({ start, stop }: LineBlock, { rows, checksum }: Tally): void {
    this.bytes += stop - start;
    this.rows += rows;
    this.checksum = (this.checksum + checksum) >>> 0;
  }
}
