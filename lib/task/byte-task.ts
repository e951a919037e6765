// The frame of the tasks that scan bytes and make no strings: those of steps, and a few more.
// Their reads and writes block, so that a table of any size can be emitted without a queue.

import { KiB, PADDING } from "../base/bytes";
import { readSome, STDOUT, writeAll } from "../base/sync-io";
import { startParquet } from "../formats/parquet/bundle";
import type { Order } from "../ids/order";
import { getKernel } from "../kernels/kernel";
import { RowWriter } from "../rows/row-writer";
import type { Volume } from "../rows/volume";
import type { Counters, Phase, TaskReporter } from "./counters";
import { checkPinned } from "./pinned";
import { reportCounters, reportFailure } from "./report";
import { readOrder } from "./settings";

const STDIN = 0;
const READ_BYTES: number = 128 * KiB;

export interface ByteTask extends TaskReporter {
  readonly order: Order;
  readonly out: RowWriter;
}

/** Takes a task's input, and counts it. */
export interface Intake extends Volume {
  write(chunk: Buffer): void;
  finish(): void;
}

export interface Steps {
  intake: Intake;
  /** Called after the last input. */
  end?(): void;
}

function countLineFeeds(chunk: Buffer): number {
  const kernel = getKernel();
  return kernel.withScratch((): number => {
    const start = kernel.put(chunk);
    const end = start + chunk.length;
    kernel.bytes.fill(0, end, end + PADDING);
    return kernel.run.countLineFeeds(start, end);
  });
}

/** The intake of a task that reads the user's own bytes. Hadoop's count of records is that of the LFs. */
export function takeBytes(write: (chunk: Buffer) => void, finish: () => void = (): void => {}): Intake {
  return {
    rows: 0,
    bytes: 0,
    write(chunk: Buffer): void {
      this.rows += countLineFeeds(chunk);
      this.bytes += chunk.length;
      write(chunk);
    },
    finish,
  };
}

export function runByteTask(phase: Phase, start: (task: ByteTask) => Steps): void {
  void runSteps(phase, start);
}

/** It reports any failure itself, and never rejects. */
async function runSteps(phase: Phase, start: (task: ByteTask) => Steps): Promise<void> {
  const counters: Counters = {};
  const out = new RowWriter((piece) => writeAll(STDOUT, piece));
  try {
    checkPinned();
    const { intake, end } = start({
      order: readOrder(),
      out,
      count(name: string, amount: number): void {
        counters[name] = (counters[name] ?? 0) + amount;
      },
      note: (content: object): void => out.line(`\t${JSON.stringify(content)}`),
    });
    await startParquet();
    const chunk = Buffer.allocUnsafeSlow(READ_BYTES);
    for (let size = readSome(STDIN, chunk); size > 0; size = readSome(STDIN, chunk)) {
      intake.write(chunk.subarray(0, size));
    }
    intake.finish();
    end?.();
    out.flush();
    reportCounters(phase, intake, out, counters);
  } catch (error) {
    reportFailure(phase, error);
  }
}
