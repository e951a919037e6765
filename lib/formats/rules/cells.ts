// The first rule: what each cell is. It is trimmed, and then is a value, a null, or text that cannot be an ID.
import type { Kernel } from "../../kernels/kernel";
import { EMPTY, END, MARKS, START, STATE, TEXT } from "../../kernels/layout";
import type { Column } from "../columns/column";
import type { Traits } from "../columns/rows";
import { Watch, WordSet } from "../columns/watch";
import { DEFAULT_NULLS } from "../common/ids";
import { listPaddings, trimEnd, trimStart } from "../text/ids";

/** The states that rules add to the kernels' own. Each state below `TEXT` means that the cell links nothing. */
export const NULL = -4;
export const EXCLUDED = -5;
export const PLACEHOLDER = -6;

/** A column whose cells have their states. */
export interface JudgedColumn extends Column {
  /** In order, the cells that have no value or have marks. All others are plain values. */
  odd: Int32Array;
}

function listNulls({ source }: Traits, given: string[] | undefined): string[] {
  if (source === "declared" || source === "plain") return [];
  return given ?? (source === "output" ? [""] : DEFAULT_NULLS);
}

export class CellJudge {
  /** Other rules add the cells that they want to see. */
  readonly watch: Watch;
  readonly nulls: WordSet;
  private readonly paddings: string[];
  private readonly paddingMarks: number;
  private readonly nullMarks: number;
  /** Whether no small integer is a null marker, so that the kernel need not hold those against the watch. */
  private readonly trustsIntegers: boolean;

  constructor(
    private readonly kernel: Kernel,
    traits: Traits,
    nulls: string[] | undefined,
  ) {
    this.watch = new Watch(kernel);
    this.nulls = new WordSet(listNulls(traits, nulls));
    this.paddings = traits.source === "plain" ? [] : listPaddings(traits.isText);
    this.paddingMarks = this.watch.add({ beginnings: this.paddings.map(([byte]) => byte), endings: this.paddings });
    this.nullMarks = this.watch.add({ words: this.nulls.words });
    this.trustsIntegers = !this.nulls.words.some((word: string): boolean => /^\d+$/.test(word));
  }

  /**
   * `placed` is where the watch lies. A cell that holds `oddByte` gets the mark `ODD_BYTES` too. Small
   * integers get their values in place of marks, unless the cells `areValues` of a key.
   */
  judge(column: Column, placed: number, oddByte: number, areValues: boolean): JudgedColumn {
    const { kernel, nullMarks } = this;
    const trustsIntegers = this.trustsIntegers && !areValues;
    const { words, run } = kernel;
    const { first, count, rowStarts, codes, isBinary, elements } = column;
    const paddingMarks = isBinary ? 0 : this.paddingMarks;
    // One word more for the kernel's own use, and two for a look at a single cell.
    const list = kernel.allocateWords(count + 3);
    const odd = words.subarray(
      list,
      run.inspectCells(4 * first, count, placed, oddByte, trustsIntegers, 4 * list) >> 2,
    );
    const isEmptyNull = this.nulls.words.includes("");
    for (let i = 0; i < odd.length; i++) {
      const cell = odd[i];
      if ((words[cell + MARKS] & paddingMarks) !== 0 && this.trim(cell))
        run.inspectCells(4 * cell, 1, placed, oddByte, false, 4 * (list + count + 1));
      const isWord = (words[cell + MARKS] & nullMarks) !== 0 && words[cell + STATE] === TEXT;
      if (isWord ? this.nulls.has(kernel, cell) : isEmptyNull && words[cell + STATE] === EMPTY)
        words[cell + STATE] = NULL;
    }
    return { first, count, rowStarts, codes, isBinary, elements, odd };
  }

  /** Returns whether there was any padding. */
  private trim(cell: number): boolean {
    const { bytes, words } = this.kernel;
    const length = words[cell + END] - words[cell + START];
    words[cell + START] = trimStart(bytes, words[cell + START], words[cell + END], this.paddings);
    words[cell + END] = trimEnd(bytes, words[cell + START], words[cell + END], this.paddings);
    return words[cell + END] - words[cell + START] < length;
  }
}
