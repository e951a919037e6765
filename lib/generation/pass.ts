// A pass over stored rows. Threads and mappers run the same one, each on its share of the blocks.
import { findControl, LF } from "../base/bytes";
import type { LineBlock } from "./blocks";
import type { Sink } from "./table-writer";
import type { Table, Tally } from "./tables";
import { xxh32 } from "./xxh32";

/** Where the tables that are wanted go. A pass that only reports what it found writes that as `labels`. */
export type Sinks = Partial<Record<Table, Sink>>;

/** What a pass read. */
export interface Reading extends Tally {
  bytes: number;
  badRows: number;
}

export type Tallies = Partial<Record<Table, Tally>>;

export const CELLS = ["node", "label", "entity"] as const;

/** A pass wants only rows whose cell passes the filter of an `IdData`. */
export interface Search {
  cell: (typeof CELLS)[number];
  filter: Int32Array;
}

/** Passes over the rows that a search does not want, in the one block that it can reach. */
export interface FastSkipper {
  /** Returns the start of the next row that may be wanted, or `stop`. */
  skip(start: number, stop: number): number;
  /** How many rows that call passed over, and their checksum. */
  totals: Int32Array;
}

/** By itself, it only tallies lines of any kind. */
export class Pass {
  fast: FastSkipper | undefined;
  protected rows = 0;
  private bytes = 0;
  private badRows = 0;
  private checksum = 0;

  /** If `isChecked`, it sums the rows that it reads. */
  constructor(private readonly isChecked: boolean) {}

  get reading(): Reading {
    return { rows: this.rows, bytes: this.bytes, badRows: this.badRows, checksum: this.checksum >>> 0 };
  }

  take(block: LineBlock): void {
    this.bytes += block.stop - block.start;
    this.scan(block);
  }

  /** Of all that share the pass, one `isFirst`. */
  end(_isFirst: boolean): Tallies {
    return {};
  }

  protected scan({ bytes, view, start, stop }: LineBlock): void {
    for (let at = start; at < stop; ) {
      let feed = findControl(view, at);
      while (bytes[feed] !== LF) feed = findControl(view, feed + 1);
      at = this.tally(view, at, feed);
    }
  }

  /** The first row from `start` on that the pass must look at. Those before it are tallied. */
  protected next(start: number, stop: number): number {
    const { fast } = this;
    if (fast === undefined) return start;
    const at = fast.skip(start, stop);
    this.rows += fast.totals[0];
    this.checksum = (this.checksum + fast.totals[1]) | 0;
    return at;
  }

  /** Counts a row, and returns where the next starts. */
  protected tally(view: DataView, start: number, feed: number): number {
    if (this.isChecked) this.checksum = (this.checksum + xxh32(view, start, feed)) | 0;
    this.rows++;
    return feed + 1;
  }

  /** The same for a line that is no row. */
  protected reject({ bytes, view }: LineBlock, start: number): number {
    this.badRows++;
    return this.tally(view, start, bytes.indexOf(LF, start));
  }
}
