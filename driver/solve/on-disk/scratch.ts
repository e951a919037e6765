// Scratch files of 32-bit words. They lose their names as soon as they are open, so none outlives the process.
import { closeSync, openSync, readSync, unlinkSync, writeSync } from "node:fs";
import { join } from "node:path";
import { codeOf } from "../../../lib/base/errors";
import { escapeControls } from "../../../lib/base/text";

/** One file for each thread. It survives `postMessage`. */
export interface Scratch {
  folder: string;
  fds: number[];
  /** How many words a thread may gather before it writes them. */
  bufferWords: number;
}

/** Some words of one thread's file. */
export interface Extent {
  fd: number;
  start: number;
  length: number;
}

/** Opens the scratch files of one run, and closes any that are left. */
export class ScratchFiles {
  private readonly folder: string;
  private readonly threads: number;
  private readonly bufferWords: number;
  private readonly opened: Set<number> = new Set();

  constructor(folder: string, threads: number, bufferWords: number) {
    this.folder = folder;
    this.threads = threads;
    this.bufferWords = bufferWords;
  }

  open(): Scratch {
    const { folder, bufferWords } = this;
    const path = join(folder, "spill");
    const fds = Array.from({ length: this.threads }, (): number => {
      const fd = openSync(path, "wx+", 0o600);
      this.opened.add(fd);
      unlinkSync(path);
      return fd;
    });
    return { folder, fds, bufferWords };
  }

  /** Gives the files' space back. */
  close(fds: Iterable<number> = this.opened): void {
    for (const fd of fds) if (this.opened.delete(fd)) closeSync(fd);
  }
}

/** Adds to the end of a thread's file, which nothing else writes to. */
export class Appender {
  readonly fd: number;
  /** The words written so far. */
  size = 0;
  private readonly folder: string;

  constructor({ fds, folder }: Scratch, thread: number) {
    this.fd = fds[thread];
    this.folder = folder;
  }

  /** Returns where the words went. */
  append(words: Int32Array, length: number): Extent {
    const { fd, size } = this;
    try {
      for (let done = 0; done < 4 * length; ) done += writeSync(fd, words, done, 4 * length - done, 4 * size + done);
    } catch (error) {
      const message = `cannot write a scratch file in ${escapeControls(this.folder)}: ${codeOf(error)}`;
      throw Object.assign(new Error(message, { cause: error }), { code: codeOf(error) });
    }
    this.size += length;
    return { fd, start: size, length };
  }
}

/** Reads `length` words from word `start` of a file into `words`, at `at`. */
export function readWords(fd: number, start: number, length: number, words: Int32Array, at = 0): void {
  for (let done = 0; done < 4 * length; ) {
    const got = readSync(fd, words, 4 * at + done, Math.min(4 * length - done, 2 ** 30), 4 * start + done);
    if (got === 0) throw new Error("a scratch file is shorter than what was written to it.");
    done += got;
  }
}

/** An array that is reused, and replaced when it is too short. */
export class WordBuffer {
  private words: Int32Array = new Int32Array(0);

  atLeast(length: number): Int32Array {
    if (this.words.length < length) this.words = new Int32Array(Math.ceil(1.125 * length));
    return this.words;
  }
}
