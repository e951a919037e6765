import type { Kernel } from "../../kernels/kernel";
import { END, START } from "../../kernels/layout";

/** Gathers recipes for cells whose text is that of other cells in a row, and has a kernel make them all at once. */
export class Joiner {
  private readonly words: Int32Array;
  private readonly first: number;
  private next: number;
  private bytes = 0;

  /** It has room for so many cells, of so many parts each, between two runs. */
  constructor(
    private readonly kernel: Kernel,
    cells: number,
    parts: number,
  ) {
    this.words = kernel.words;
    this.first = this.next = kernel.allocateWords(cells * (parts + 2));
  }

  begin(cell: number): void {
    this.words[this.next++] = cell;
  }

  add(part: number): void {
    const { words } = this;
    words[this.next++] = part;
    this.bytes += words[part + END] - words[part + START];
  }

  end(): void {
    this.words[this.next++] = 0;
  }

  run(): void {
    const { kernel, first } = this;
    kernel.run.joinCells(4 * first, 4 * this.next, kernel.allocate(this.bytes));
    this.next = first;
    this.bytes = 0;
  }
}
