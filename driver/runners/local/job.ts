// One job on this machine: `cat | map`, a partition for each reducer, then `sort | reduce`.
import { closeSync, mkdirSync, mkdtempSync, openSync, rmSync } from "node:fs";
import { join } from "node:path";
import type { Readable, Writable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { type Counters, Flow } from "../../../lib/task/counters";
import { TASK_NUMBER_VARIABLE } from "../../../lib/task/generation-settings";
import { INPUT_FILE_VARIABLE, Setting } from "../../../lib/task/settings";
import type { Child, ChildOptions } from "../../base/child";
import type { Context } from "../../base/log";
import { partName } from "../../storage/store";
import type { Dataset, Job, JobResult } from "../runner";
import { describeShuffle } from "../shuffles";
import type { Budget } from "./budget";
import { Partitioner } from "./partitioner";
import { runPool } from "./pool";
import { checkEnding, startSort, startTask } from "./processes";
import { makeSplits, readSplit, type Split } from "./splits";

/** Opens a file for as long as it takes to start a child on it. */
function withFile(path: string, flags: string, start: (fd: number) => Child): Child {
  const fd = openSync(path, flags);
  try {
    return start(fd);
  } finally {
    closeSync(fd);
  }
}

export class LocalJob {
  private readonly counters: Counters = {};
  /** Of one reducer, if they read blocks. */
  private mostPairs: number | undefined;

  constructor(
    private readonly job: Job,
    private readonly output: string,
    private readonly budget: Budget,
    private readonly context: Context,
  ) {}

  async run(scratchParent: string): Promise<JobResult> {
    const { job, counters } = this;
    const splits = await makeSplits(job.inputs as Dataset[], this.budget.slots);
    mkdirSync(this.output);
    if (job.reduce === undefined) {
      await this.runAll("map", splits, (split, index, signal) => this.map(split, index, undefined, signal));
      return { counters, shuffledRecords: 0 };
    }
    const scratch = mkdtempSync(join(scratchParent, "shuffle-"));
    try {
      const files = Array.from({ length: job.reduce.reducers }, (_, index) => join(scratch, partName(index)));
      const partitioner = new Partitioner(files, describeShuffle(job.reduce.shuffle).partitionFields);
      await this.runAll("map", splits, (split, index, signal) => this.map(split, index, partitioner, signal));
      partitioner.flush();
      const { records } = partitioner;
      // The largest go first, so that no slot is left with one at the end.
      const busy = [...files.keys()].filter((index) => records[index] > 0).sort((a, b) => records[b] - records[a]);
      await this.runAll("reduce", busy, (index, _, signal) => this.reduce(files[index], index, scratch, signal));
      const shuffledRecords = records.reduce((sum, count) => sum + count, 0);
      return { counters, shuffledRecords, maxReducerRecords: this.mostPairs ?? records[busy[0]] ?? 0 };
    } finally {
      rmSync(scratch, { recursive: true, force: true });
    }
  }

  private runAll<T>(
    phase: string,
    items: T[],
    action: (item: T, index: number, signal: AbortSignal) => Promise<void>,
  ): Promise<void> {
    const { log, signal } = this.context;
    const step = `${this.job.name}, ${phase}`;
    let done = 0;
    log.progress({ step });
    return runPool(items, this.budget.slots, signal, async (...task): Promise<void> => {
      await action(...task);
      log.progress({ step, fraction: ++done / items.length });
    });
  }

  private start(name: string, tableBytes: number, options: ChildOptions): Child {
    const env = { ...this.job.env, [Setting.tableBytes]: String(tableBytes), ...options.env };
    const count = (counter: string, amount: number): void => {
      this.counters[counter] = (this.counters[counter] ?? 0) + amount;
      if (counter === Flow.reduce.pairsIn) this.mostPairs = Math.max(this.mostPairs ?? 0, amount);
    };
    return startTask(name, count, { ...options, env });
  }

  private async map(
    split: Split,
    index: number,
    partitioner: Partitioner | undefined,
    signal: AbortSignal,
  ): Promise<void> {
    const { mapper, name } = this.job;
    const env = { [INPUT_FILE_VARIABLE]: split[0].path, [TASK_NUMBER_VARIABLE]: String(index) };
    const start = (stdout: "pipe" | number): Child =>
      this.start(mapper, this.budget.mapperTableBytes, { signal, env, stdin: "pipe", stdout });
    const child = partitioner ? start("pipe") : withFile(join(this.output, partName(index)), "wx", start);
    const [taken, fed] = await Promise.allSettled([
      partitioner?.take(child.process.stdout as Readable),
      pipeline(readSplit(split), child.process.stdin as Writable),
    ]);
    // When one end of a pipe fails the other does too, so the order here finds the cause.
    const ending = await child.ended;
    if (taken.status === "rejected") throw taken.reason;
    checkEnding(name, mapper, ending);
    if (fed.status === "rejected") throw fed.reason;
  }

  private async reduce(file: string, index: number, scratch: string, signal: AbortSignal): Promise<void> {
    const { reducer, shuffle, reducers } = this.job.reduce as NonNullable<Job["reduce"]>;
    const { slots, sortBytes, reducerTableBytes, gatherTableBytes } = this.budget;
    const start = (stdin: ChildOptions["stdin"], tableBytes: number): Child =>
      withFile(join(this.output, partName(index)), "wx", (stdout) =>
        this.start(reducer, tableBytes, { signal, stdin, stdout, env: { TMPDIR: scratch } }),
      );
    if (shuffle === "gather") {
      return checkEnding(this.job.name, reducer, await withFile(file, "r", (fd) => start(fd, gatherTableBytes)).ended);
    }
    const sort = startSort(file, { bytes: sortBytes, threads: Math.ceil(slots / reducers), scratch, signal });
    if (sort.process.pid === undefined) await sort.ended;
    const sorted = sort.process.stdout as Readable;
    let task: Child;
    try {
      task = start(sorted, reducerTableBytes);
    } finally {
      sorted.destroy();
    }
    const [sortEnding, taskEnding] = await Promise.all([sort.ended, task.ended]);
    const isPipeBroken = sortEnding.signal === "SIGPIPE" || /pipe|reset/i.test(sortEnding.lastLines.join());
    if (!isPipeBroken || taskEnding.code === 0) checkEnding(this.job.name, "sort", sortEnding);
    checkEnding(this.job.name, reducer, taskEnding);
    rmSync(file);
  }
}
