// Scratch files of 32-bit words. One loses its name as soon as it is open, so it cannot outlive the process.
import { openSync, readSync, unlinkSync, writeSync } from "node:fs";
import { join } from "node:path";
import { codeOf } from "./errors";
import { escapeControls } from "./text";

/** Node takes less than 2 GiB in one call. */
const MOST_BYTES: number = 2 ** 30;

/** Some words of a file. */
export interface Extent {
  fd: number;
  start: number;
  length: number;
}

export function openScratchFile(folder: string): number {
  // Processes in different containers may share a folder, and have the same ID.
  const path = join(folder, `ccf-spill-${process.pid}-${Math.random().toString(36).slice(2)}`);
  const fd = openSync(path, "wx+", 0o600);
  unlinkSync(path);
  return fd;
}

/** Adds to the end of a file that nothing else writes to. */
export class Appender {
  /** The words written so far. */
  size = 0;

  constructor(
    readonly fd: number,
    private readonly folder: string,
  ) {}

  /** Returns where the words went. */
  append(words: Int32Array, length: number): Extent {
    const { fd, size } = this;
    writeScratch(fd, this.folder, size, length, words);
    this.size += length;
    return { fd, start: size, length };
  }
}

/** Writes the first `length` of `words` from word `start` of a file on. A failure names the file's `folder`. */
export function writeScratch(fd: number, folder: string, start: number, length: number, words: Int32Array): void {
  try {
    for (let done = 0; done < 4 * length; )
      done += writeSync(fd, words, done, Math.min(4 * length - done, MOST_BYTES), 4 * start + done);
  } catch (error) {
    const message = `cannot write a scratch file in ${escapeControls(folder)}: ${codeOf(error)}`;
    throw Object.assign(new Error(message, { cause: error }), { code: codeOf(error) });
  }
}

/** Reads `length` words from word `start` of a file into `words`, at `at`. */
export function readWords(fd: number, start: number, length: number, words: Int32Array, at = 0): void {
  for (let done = 0; done < 4 * length; ) {
    const got = readSync(fd, words, 4 * at + done, Math.min(4 * length - done, MOST_BYTES), 4 * start + done);
    if (got === 0) throw new Error("a scratch file is shorter than what was written to it.");
    done += got;
  }
}
