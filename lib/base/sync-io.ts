// Blocking reads and writes, for code that has nothing else to do meanwhile. They need no queue, so memory is bounded.
import { readSync, writeSync } from "node:fs";
import { codeOf } from "./errors";

export const STDOUT = 1;
export const STDERR = 2;

const RETRY_MS = 1;

/** Retries while a descriptor that someone made non-blocking is not ready. */
function retry(transfer: () => number): number {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      if (codeOf(error) !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_MS);
    }
  }
}

/** Returns how many bytes came, and 0 at the end. */
export function readSome(fd: number, buffer: Uint8Array): number {
  return retry(() => readSync(fd, buffer));
}

export function writeAll(fd: number, bytes: Uint8Array): void {
  for (let done = 0; done < bytes.length; ) done += retry(() => writeSync(fd, bytes, done));
}
