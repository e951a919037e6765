import { write } from "node:fs";
import { codeOf } from "../../lib/base/errors";
import { STDOUT } from "../../lib/base/sync-io";

const RETRY_MS = 1;

let hasWritten = false;

/** Whether this process has begun to write to standard output. */
export function hasPrinted(): boolean {
  return hasWritten;
}

/** Whoever read standard output has stopped, as `head` does. That is no failure. */
export class ClosedPipe extends Error {}

function writeSome(bytes: Uint8Array, from: number): Promise<number> {
  return new Promise((resolve, reject): void => {
    write(STDOUT, bytes, from, bytes.length - from, null, (error, written): void => {
      if (!error) resolve(written);
      else if (codeOf(error) === "EAGAIN") setTimeout(resolve, RETRY_MS, 0);
      else reject(codeOf(error) === "EPIPE" ? new ClosedPipe() : error);
    });
  });
}

/** Writes all of it, or rejects: `process.stdout` lets a short write to a full disk pass. Await each call. */
export async function writeStdout(content: Uint8Array | string): Promise<void> {
  const bytes = typeof content === "string" ? Buffer.from(content) : content;
  hasWritten = true;
  for (let done = 0; done < bytes.length; ) done += await writeSome(bytes, done);
}

/** Writes each piece while the next is being made. An abort ends it even if nobody reads the pipe. */
export async function printAll(pieces: AsyncIterable<Uint8Array>, signal: AbortSignal): Promise<void> {
  let writing: Promise<void> = Promise.resolve();
  for await (const piece of pieces) {
    await writing;
    signal.throwIfAborted();
    writing = new Promise((resolve, reject): void => {
      const abort = (): void => reject(signal.reason);
      signal.addEventListener("abort", abort);
      writeStdout(piece)
        .then(resolve, reject)
        .finally(() => signal.removeEventListener("abort", abort))
        .catch(reject);
    });
    // The failure reaches the caller with the next await.
    writing.catch((): void => {});
  }
  await writing;
}
