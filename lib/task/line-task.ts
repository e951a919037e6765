// The frame of the classic algorithms' tasks: standard input, split2, through2, standard output. Text is latin1, one
// character a byte, so that any ID survives and `<` is byte order.

import { pipeline } from "node:stream";
import split2 from "split2";
import { transform } from "through2";
import { MiB } from "../base/bytes";
import type { Order } from "../ids/order";
import { RowWriter } from "../rows/row-writer";
import type { Volume } from "../rows/volume";
import type { Counters, Phase } from "./counters";
import { checkPinned } from "./pinned";
import { reportCounters, reportFailure } from "./report";
import { readOrder } from "./settings";

export interface LineTask {
  readonly order: Order;
  readonly counters: Counters;
  readonly writer: RowWriter;
}

export interface LineSteps {
  line(text: string): void;
  /** Called after the last line. */
  end?(): void;
}

export function runLineTask(phase: Phase, start: (task: LineTask) => LineSteps): void {
  const read: Volume = { rows: 0, bytes: 0 };
  const writer = new RowWriter((piece): void => void output.push(Buffer.from(piece)));
  const counters: Counters = {};
  let steps: LineSteps;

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
    async (): Promise<undefined> => {
      await new Promise<void>((resolve) => lines.on("end", resolve).end().resume());
      steps.end?.();
      writer.flush();
    },
  );
  lines.on("error", (error: Error): void => void output.destroy(error));

  try {
    checkPinned();
    steps = start({ order: readOrder(), counters, writer });
  } catch (error) {
    reportFailure(phase, error);
    return;
  }
  pipeline(process.stdin, output, process.stdout, (error): void => {
    if (error) reportFailure(phase, error, read.rows + 1);
    else reportCounters(phase, read, writer, counters);
  });
}
