// The main thread's side of reading records: it cuts them into pieces, and feeds those to the threads.
import { LF, PADDING } from "../../../lib/base/bytes";
import { Graph } from "../../../lib/blocks/kinds";
import type { BlockInfo, BlockReport } from "../../../lib/formats";
import type { LineTotals } from "../../../lib/steps/lines";
import type { StepCall } from "../../../lib/steps/step";
import type { TaskSetup } from "../../../lib/steps/task";
import type { Context } from "../../base/log";
import type { Reader } from "../../input/blocks";
import { ByteReader, sourceOfChunks, sourceOfFiles } from "../../input/bytes/byte-reader";
import type { ReadTotals } from "../../input/messages";
import { listParts } from "../../jobs/datasets";
import { checkLines } from "../../jobs/reconcile";
import type { Dataset } from "../../runners/runner";
import { openStore } from "../../storage/open";
import type { Team } from "../../threads/pool";
import { BYTES_PER_THREAD } from "../limits";
import { BLOCKS_PER_TASK, type Intake, type Piece, type Place, SourceThread } from "./source-thread";
import type { Spooled } from "./spooled";

/** Some records, to be read once. */
export interface Source {
  place: Place;
  maps: StepCall[];
  threads?: number;
  /** About how many bytes they take. Of a pipe, how many have come so far. */
  measure(): number;
  fraction(): number | undefined;
  next(buffer: Uint8Array): Promise<Piece | undefined>;
  account?(piece: Piece, report: BlockReport): void;
  /** Called once all pieces have been read, with the totals of those that were lines. */
  finish?(lines: LineTotals[]): void;
  close?(): Promise<void>;
}

/** Records that the threads can list by themselves, in numbered tasks. */
export interface Listing {
  place: Place;
  tasks: number;
  bytes: number;
  /** Only the first so many threads can list them. */
  threads?: number;
}

export function listSpool(spooled: Spooled): Listing {
  return { place: { at: "spool", spooled }, tasks: Math.ceil(spooled.blocks / BLOCKS_PER_TASK), bytes: spooled.bytes };
}

export function readListing({ place, tasks, bytes, threads }: Listing, maps: StepCall[]): Source {
  let task = 0;
  return {
    place,
    maps,
    threads,
    measure: () => bytes,
    fraction: () => task / tasks,
    next: async () => (task < tasks ? task++ : undefined),
  };
}

export function readInput(reader: Reader, maps: StepCall[], onTotals: (totals: ReadTotals) => void): Source {
  const { setup } = reader;
  let read = 0;
  return {
    place: { at: "input", setup, holds: setup.thresholds || setup.ordersScores ? Graph.scoredEdge : Graph.edge },
    maps,
    measure: () => reader.inputBytes ?? read,
    fraction: () => reader.fraction(),
    next(buffer): Promise<Piece | undefined> {
      read += buffer.length;
      return reader.next(buffer);
    },
    account: (piece, report) => reader.account(piece as BlockInfo, report),
    finish: () => onTotals(reader.finish()),
    close: () => reader.close(),
  };
}

/** Fills a buffer with whole lines, and returns their length: 0 at the end. A last line without its end comes as it is. */
async function fillLines(source: ByteReader, buffer: Uint8Array): Promise<number> {
  const filled = await source.fill(buffer);
  if (filled < buffer.length) return filled;
  const whole = buffer.lastIndexOf(LF) + 1 || filled;
  source.putBack(buffer.slice(whole));
  return whole;
}

/** At its end it checks that all was read that had been written. */
export async function readDataset(dataset: Dataset, maps: StepCall[], context: Context): Promise<Source> {
  const store = await openStore(dataset.path, context);
  const parts = await listParts(store, dataset);
  const bytes = new ByteReader(store.isLocal ? sourceOfFiles(parts) : sourceOfChunks(store.read(parts)));
  let read = 0;
  return {
    place: { at: "lines", holds: dataset.holds },
    maps,
    measure: () => dataset.bytes,
    fraction: () => read / dataset.bytes,
    async next(buffer): Promise<Piece | undefined> {
      const length = await fillLines(bytes, buffer.subarray(0, -PADDING - 1));
      read += length;
      return length === 0 ? undefined : length;
    },
    finish: (lines) => checkLines("the driver", dataset, lines),
    close: () => bytes.close(),
  };
}

/** Gives the records of some sources to a team. If that stalls, the rest can be given to it later, or to another. */
export class Feed {
  private readers: Team<SourceThread> | undefined;
  private lines: LineTotals[] = [];
  /** About how many bytes there are in all, and how many of them the sources that have ended had. */
  readonly bytes: number;
  private doneBytes = 0;

  constructor(
    private readonly sources: Source[],
    private readonly setup: TaskSetup,
  ) {
    this.bytes = sources.reduce((sum, source) => sum + source.measure(), 0);
  }

  /** Undefined for a pipe. */
  fraction(): number | undefined {
    const [source] = this.sources;
    const own = source ? source.fraction() : 1;
    return own && Math.min(1, (this.doneBytes + own * (source?.measure() ?? 0)) / Math.max(1, this.bytes));
  }

  /** True once all has been given, and false if the team has stalled. */
  async giveTo(intake: Team<Intake>, step: string): Promise<boolean> {
    const { sources, setup } = this;
    const { pool } = intake;
    while (sources.length > 0) {
      const [source] = sources;
      const { place, maps } = source;
      const threads = Math.min(intake.size, source.threads ?? intake.size);
      this.readers ??= pool.open(SourceThread, { place, maps, setup, intake: intake.number }, threads);
      let isStalled = false;
      const pieces = {
        async next(buffer: Uint8Array): Promise<Piece | undefined> {
          if (source.measure() >= BYTES_PER_THREAD && threads > 1) pool.startWorkers();
          return isStalled ? undefined : source.next(buffer);
        },
        take(piece: Piece, reply: ReturnType<SourceThread["read"]>): void {
          if (reply.report) source.account?.(piece, reply.report);
          isStalled ||= reply.isStalled === true;
        },
      };
      await this.readers.feed("read", pieces, () => pool.context.log.progress({ step, fraction: this.fraction() }));
      if (isStalled) return false;
      await this.detach();
      source.finish?.(this.lines.splice(0));
      this.doneBytes += source.measure();
      await sources.shift()?.close?.();
    }
    return true;
  }

  /** Gives the team what the threads still hold, so that another team can have the rest. */
  async detach(): Promise<void> {
    for (const lines of (await this.readers?.each("finish")) ?? []) if (lines) this.lines.push(lines);
    this.readers?.close();
    this.readers = undefined;
  }

  async close(): Promise<void> {
    this.readers?.close();
    for (const source of this.sources.splice(0)) await source.close?.();
  }
}
