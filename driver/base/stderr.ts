import { fstatSync } from "node:fs";
import { STDERR, writeAll } from "../../lib/base/sync-io";

let stream: NodeJS.WriteStream | undefined;
let handlesSignals = false;

/** Handlers cannot run during a write that waits for a full pipe, so meanwhile messages are queued in a stream. */
export function setHandlingSignals(isHandling: boolean): void {
  handlesSignals = isHandling;
}

/** A message that finds the log's disk full, or its reader gone, is dropped: it must not end a run or change its exit code. */
export function writeStderr(text: string): void {
  try {
    // Opening the stream takes a tenth of a small run.
    if (!stream && handlesSignals && !fstatSync(STDERR).isFile()) stream = process.stderr.on("error", (): void => {});
    if (stream) stream.write(text);
    else writeAll(STDERR, Buffer.from(text));
  } catch {}
}
