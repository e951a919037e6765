// Finding, among many cells, the few that have a certain text, beginning or ending. A kernel marks those that may, and
// only they are looked at.
import type { Kernel } from "../../kernels/kernel";
import { END, START, WATCH_FIRST, WATCH_LAST, WATCH_WORDS } from "../../kernels/layout";
import type { Column } from "./column";

const ENDING_BYTES = 3;

/** Text is latin1. */
export interface Pattern {
  words?: string[];
  /** One byte each. */
  beginnings?: string[];
  /** One to three bytes each. A `?` stands for any byte. */
  endings?: string[];
}

/** The tables by which a kernel marks cells. */
export class Watch {
  private readonly tables: Int32Array = new Int32Array(WATCH_WORDS);
  /** The first mark is the kernel's own, `ODD_BYTES`. */
  private lastMark = 1;

  constructor(private readonly kernel: Kernel) {}

  /** Returns the marks of which a cell gets at least one if it fits the pattern. Other cells may get them too. */
  add({ words = [], beginnings = [], endings = [] }: Pattern): number {
    const { kernel, tables } = this;
    let marks = this.takeMark();
    for (const word of words)
      tables[kernel.withScratch(() => kernel.run.findWatchEntry(kernel.putText(word), word.length))] |= marks;
    for (const beginning of beginnings) tables[WATCH_FIRST + beginning.charCodeAt(0)] |= marks;
    for (const ending of endings) marks |= this.addEnding(ending.padStart(ENDING_BYTES, "?"));
    return marks;
  }

  /** Copies the tables into the kernels' memory, and returns their address. */
  place(): number {
    return this.kernel.put(new Uint8Array(this.tables.buffer));
  }

  /** The cells of a column that may be among the words. `placed` is what `place` gave. */
  findWords({ first, count }: Column, placed: number): Int32Array {
    const { kernel } = this;
    const list = kernel.allocateWords(count + 1);
    return kernel.words.subarray(list, kernel.run.findWords(4 * first, count, placed, 4 * list) >> 2);
  }

  /** A cell gets an ending's mark if the tables of all three of its last bytes have it. */
  private addEnding(ending: string): number {
    const mark = this.takeMark();
    for (let back = 0; back < ENDING_BYTES; back++) {
      const table = WATCH_LAST + 256 * back;
      const wanted = ending[ENDING_BYTES - 1 - back];
      if (wanted !== "?") this.tables[table + wanted.charCodeAt(0)] |= mark;
      else for (let byte = 0; byte < 256; byte++) this.tables[table + byte] |= mark;
    }
    return mark;
  }

  private takeMark(): number {
    this.lastMark <<= 1;
    if (this.lastMark === 0) throw new Error("a watch has no mark left");
    return this.lastMark;
  }
}

/** Some short texts, against which a cell is held without making a string of it. */
export class WordSet {
  private readonly byLength: (string[] | undefined)[] = [];

  constructor(readonly words: string[]) {
    for (const word of words) this.byLength[word.length] = [...(this.byLength[word.length] ?? []), word];
  }

  has({ bytes, words }: Kernel, cell: number): boolean {
    const start = words[cell + START];
    const length = words[cell + END] - start;
    const candidates = length < this.byLength.length ? this.byLength[length] : undefined;
    if (candidates === undefined) return false;
    for (const word of candidates) {
      let at = 0;
      while (at < length && bytes[start + at] === word.charCodeAt(at)) at++;
      if (at === length) return true;
    }
    return false;
  }
}
