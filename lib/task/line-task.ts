// The frame of the classic algorithms' tasks: standard input, split2, through2, standard output. Text is latin1, one
// character a byte, so that any ID survives and `<` is byte order.
import { pipeline } from "node:stream";
import split2 from "split2";
import { transform } from "through2";
import { KiB, MiB } from "../bytes";
import type { Order } from "../ids/order";
import type { Counters, Phase } from "./counters";
import { reportCounters, reportFailure, type Volume } from "./report";
import { readOrder } from "./settings";

/** A write for each line would be ten times slower. */
const BATCH_BYTES: number = 32 * KiB;

export interface LineTask {
  readonly order: Order;
  readonly counters: Counters;
  /** Writes a row, given without its line feed. */
  write(row: string): void;
}

export interface LineSteps {
  line(text: string): void;
  /** Called after the last line. */
  end?(): void;
}

export function runLineTask(phase: Phase, start: (task: LineTask) => LineSteps): void {
  const read: Volume = { rows: 0, bytes: 0 };
  const written: Volume = { rows: 0, bytes: 0 };
  const counters: Counters = {};
  let batch = "";
  let steps: LineSteps;

  const takeBatch = (): Buffer => {
    const bytes = Buffer.from(batch, "latin1");
    written.bytes += bytes.length;
    batch = "";
    return bytes;
  };
  const write = (row: string): void => {
    written.rows++;
    batch += `${row}\n`;
    if (batch.length >= BATCH_BYTES) output.push(takeBatch());
  };
  // Lines are handled inside split2's own loop: passing each one down the stream would double a task's time.
  const onLine = (text: string): undefined => {
    steps.line(text);
    read.rows++;
    read.bytes += text.length + 1;
  };
  const lines = split2("\n", onLine, { decodeStrings: false, maxLength: MiB });
  const output = transform(
    (chunk: Buffer, _: BufferEncoding, done: (error?: Error | null) => void): void =>
      void lines.write(chunk.toString("latin1"), done),
    async (): Promise<Buffer> => {
      await new Promise<void>((resolve) => lines.on("end", resolve).end().resume());
      steps.end?.();
      return takeBatch();
    },
  );
  lines.on("error", (error: Error): void => void output.destroy(error));

  try {
    steps = start({ order: readOrder(), counters, write });
  } catch (error) {
    reportFailure(phase, error);
    return;
  }
  pipeline(process.stdin, output, process.stdout, (error): void => {
    if (error) reportFailure(phase, error, read.rows + 1);
    else reportCounters(phase, read, written, counters);
  });
}
