import { fstatSync } from "node:fs";
import { writeAll } from "../../lib/base/sync-io";

export const STDERR = 2;

let stream: NodeJS.WriteStream | undefined;

/**
 * Opening `process.stderr` takes a tenth of a small run. It is needed only while signals are handled, since their
 * handlers cannot run during a write that waits for a full pipe.
 */
function needsStream(): boolean {
  return process.listenerCount("SIGTERM") > 0 && !fstatSync(STDERR).isFile();
}

/** A message that finds the log's disk full, or its reader gone, is dropped: it must not end a run or change its exit code. */
export function writeStderr(text: string): void {
  try {
    if (!stream && needsStream()) stream = process.stderr.on("error", (): void => {});
    if (stream) stream.write(text);
    else writeAll(STDERR, Buffer.from(text));
  } catch {}
}
