// What a task says on standard error: its counters when it succeeds, and why it did not.

import { CcfError, codeOf, Exit, messageOf } from "../base/errors";
import { STDERR, writeAll } from "../base/sync-io";
import { escapeControls } from "../base/text";
import type { Volume } from "../rows/volume";
import { COUNTER_GROUP, type Counters, Flow, type Phase, TASK_ERROR_PREFIX } from "./counters";
import { INPUT_FILE_VARIABLE } from "./settings";

const PROGRESS_MS = 30_000;

export const UNSORTED =
  "the input is not in byte order. Sort it with `LC_ALL=C sort`; on Hadoop, set no key comparator.";

let lastProgress: number = Date.now();

/** Hadoop ends a task that neither reads, writes nor reports for ten minutes. It may be called often. */
export function reportProgress(): void {
  if (Date.now() - lastProgress < PROGRESS_MS) return;
  lastProgress = Date.now();
  writeAll(STDERR, Buffer.from("reporter:status:at work\n"));
}

export function reportCounters(phase: Phase, read: Volume, written: Volume, own: Counters): void {
  const { rowsIn, bytesIn, rowsOut, bytesOut } = Flow[phase];
  const all = {
    ...own,
    [rowsIn]: read.rows,
    [bytesIn]: read.bytes,
    [rowsOut]: written.rows,
    [bytesOut]: written.bytes,
  };
  const lines = Object.entries(all).map(([name, value]) => `reporter:counter:${COUNTER_GROUP},${name},${value}\n`);
  writeAll(STDERR, Buffer.from(lines.join("")));
}

/** Sets the exit code and names the cause. `line` counts from the start of the task's input. */
export function reportFailure(phase: Phase, error: unknown, line?: number): void {
  process.exitCode = error instanceof CcfError ? error.exitCode : Exit.failed;
  if (codeOf(error) === "EPIPE") return;
  const file = phase === "map" ? process.env[INPUT_FILE_VARIABLE] : undefined;
  const offset = Number(process.env.mapreduce_map_input_start ?? 0);
  const source = file === undefined ? "standard input" : offset > 0 ? `${file} from byte ${offset}` : file;
  const place = line === undefined || codeOf(error) !== undefined ? "" : `${source}:${line}: `;
  writeAll(STDERR, Buffer.from(`${TASK_ERROR_PREFIX}${escapeControls(place + messageOf(error))}\n`));
}
