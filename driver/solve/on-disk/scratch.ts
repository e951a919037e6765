// The scratch files of the solver on disk.
import { closeSync } from "node:fs";
import { Appender, openScratchFile } from "../../../lib/base/scratch-file";

/** One file for each thread. It survives `postMessage`. */
export interface Scratch {
  folder: string;
  fds: number[];
  /** How many words a thread may gather before it writes them. */
  bufferWords: number;
}

/** Opens the scratch files of one run, and closes any that are left. */
export class ScratchFiles {
  private readonly opened: Set<number> = new Set();

  constructor(
    private readonly folder: string,
    private readonly threads: number,
    private readonly bufferWords: number,
  ) {}

  open(): Scratch {
    const { folder, bufferWords } = this;
    const fds = Array.from({ length: this.threads }, (): number => {
      const fd = openScratchFile(folder);
      this.opened.add(fd);
      return fd;
    });
    return { folder, fds, bufferWords };
  }

  /** Gives the files' space back. */
  close(fds: Iterable<number> = this.opened): void {
    for (const fd of fds) if (this.opened.delete(fd)) closeSync(fd);
  }
}

export function openAppender({ fds, folder }: Scratch, thread: number): Appender {
  return new Appender(fds[thread], folder);
}

/** An array that is reused, and replaced when it is too short. */
export class WordBuffer {
  private words: Int32Array = new Int32Array(0);

  atLeast(length: number): Int32Array {
    if (this.words.length < length) this.words = new Int32Array(Math.ceil(1.125 * length));
    return this.words;
  }
}
