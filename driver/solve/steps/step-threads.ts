// One thread's part in a step: its mapper, or its reducer.
import { acquire, type Lock, release } from "../../../lib/base/lock";
import { writeAll } from "../../../lib/base/sync-io";
import type { Stage } from "../../../lib/blocks/block";
import { BlockTotals } from "../../../lib/blocks/line";
import { emptySpool, type SpoolMemory } from "../../../lib/blocks/spool";
import { RowWriter } from "../../../lib/rows/row-writer";
import { sumOf } from "../../../lib/rows/volume";
import { isCensus } from "../../../lib/steps/census";
import { type LineTotals, writeLines } from "../../../lib/steps/lines";
import { openMappers, openReducer, type Reducer, type StepCall } from "../../../lib/steps/step";
import type { TaskContext, TaskSetup } from "../../../lib/steps/task";
import type { Counters } from "../../../lib/task/counters";
import type { Host } from "../../threads/host";
import type { Intake } from "./source-thread";
import { type Spooled, SpoolReader, writeToSpool } from "./spooled";

/** The open files of a dataset. Each thread writes to one of `fds`, under the lock. */
export interface OutputFiles {
  fds: number[];
  /** If it is set, the census goes there. */
  censusFd?: number;
  lock: Lock;
  asRows: boolean;
}

export type Output = SpoolMemory | OutputFiles;

/** What one thread has written and counted. */
export interface Written {
  /** Of its blocks in a spool. */
  entries: Float64Array;
  lines: LineTotals;
  counters: Counters;
}

interface OpenOutput {
  stage: Stage;
  end(): Omit<Written, "counters">;
}

function openFiles({ fds, censusFd, lock, asRows }: OutputFiles, thread: number): OpenOutput {
  const blocks = new BlockTotals();
  const openWriter = (fd: number): RowWriter =>
    new RowWriter((lines): void => {
      acquire(lock);
      try {
        writeAll(fd, lines);
      } finally {
        release(lock);
      }
    });
  const writers = [fds[thread % fds.length], censusFd ?? []].flat().map(openWriter);
  const [stage, census = stage] = writers.map((writer) => writeLines(writer, { asRows }, blocks));
  return {
    stage: { ...stage, take: (block) => (isCensus(block.kind) ? census : stage).take(block) },
    end(): Omit<Written, "counters"> {
      for (const writer of writers) writer.flush();
      return { entries: new Float64Array(0), lines: { ...sumOf(writers), ...blocks } };
    },
  };
}

function openOutput(output: Output, thread: number): OpenOutput {
  if ("fds" in output) return openFiles(output, thread);
  const { stage, entries } = writeToSpool(output);
  return { stage, end: () => ({ entries: Float64Array.from(entries), lines: { ...sumOf([]), ...new BlockTotals() } }) };
}

function createContext(setup: TaskSetup, counters: Counters): TaskContext {
  const count = (name: string, amount: number): void => {
    counters[name] = (counters[name] ?? 0) + amount;
  };
  return { ...setup, count, onProgress: (): void => {} };
}

export class MapThread implements Intake {
  static readonly kind: string = "map";
  /** Each source flushes what it gives to, but a mapper is flushed only once, after the last source. */
  readonly stage: Stage;
  private readonly mappers: Stage;
  private readonly output: OpenOutput;
  private readonly counters: Counters = {};

  constructor(host: Host, { calls, setup, output }: { calls: StepCall[]; setup: TaskSetup; output: Output }) {
    this.output = openOutput(output, host.index);
    this.mappers = openMappers(calls, this.output.stage, createContext(setup, this.counters));
    this.stage = { ...this.mappers, flush(): void {} };
  }

  end(): Written {
    this.mappers.flush();
    return { ...this.output.end(), counters: this.counters };
  }
}

export interface SharedReduce {
  call: StepCall;
  after: StepCall[];
  setup: TaskSetup;
  shuffle: Spooled;
  output: Output;
}

export class ReduceThread {
  static readonly kind: string = "reduce";
  private readonly reducer: Required<Reducer>;
  private readonly shuffle: SpoolReader;
  private readonly spools: SpoolMemory[] = [];
  private readonly output: OpenOutput;
  private readonly counters: Counters = {};

  constructor(host: Host, { call, after, setup, shuffle, output }: SharedReduce) {
    this.output = openOutput(output, host.index);
    this.shuffle = new SpoolReader(shuffle);
    const context = { ...createContext(setup, this.counters), spools: this.spools };
    this.reducer = openReducer(call, after, this.output.stage, context);
  }

  *reduce(partition: number): Generator<void> {
    const { starts } = this.shuffle.spooled;
    yield* this.shuffle.give(starts[partition], starts[partition + 1], this.reducer);
    this.reducer.endPartition();
  }

  end(): Written {
    this.reducer.end();
    return { ...this.output.end(), counters: this.counters };
  }

  /** Closes the scratch files of a partition that was not finished. */
  abandon(): void {
    this.spools.forEach(emptySpool);
  }
}
