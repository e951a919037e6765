import { write } from "node:fs";
import { codeOf } from "../../lib/errors";

const STDOUT = 1;
const RETRY_MS = 1;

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
  for (let done = 0; done < bytes.length; ) done += await writeSome(bytes, done);
}
