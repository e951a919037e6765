// The values that a row gives for a key: each choice of one cell from each part. Parts that are fields of one list of
// objects are taken from the same element, unless no element of the row has them all.
import type { Kernel } from "../../kernels/kernel";
import { CELL_WORDS, STATE, TEXT } from "../../kernels/layout";
import type { Column } from "../columns/column";

/** A part must be of the same element of a list as an earlier part. */
interface Tie {
  list: string;
  earlier: number;
  /** For each cell of this part and of the earlier one, the number of its element. */
  own: number[];
  others: number[];
  /** Whether it holds in the row in hand. */
  holds: boolean;
}

/** Returns true to stop. */
type Visit = () => unknown;

/** The tie of a part within the innermost list that it shares with an earlier one. */
function findTie(parts: Column[], part: number): Tie | undefined {
  for (const { list, ofCell: own } of parts[part].elements?.toReversed() ?? []) {
    for (let earlier = 0; earlier < part; earlier++) {
      const others = parts[earlier].elements?.find((other): boolean => other.list === list)?.ofCell;
      if (others) return { list, earlier, own, others, holds: false };
    }
  }
  return undefined;
}

/** The first place from `from` on whose number is at least `least`, where the numbers rise. */
function findFirst(numbers: number[], from: number, to: number, least: number): number {
  let [low, high] = [from, to];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (numbers[middle] < least) low = middle + 1;
    else high = middle;
  }
  return low;
}

export class Choices {
  /** For each part, the number of its cell in the choice that is being visited. */
  readonly chosen: Int32Array;
  private readonly words: Int32Array;
  private readonly all: number[];
  private readonly ties: (Tie | undefined)[];
  /** The lists that tie parts, the inner ones first, each with the parts that lie within it. */
  private readonly lists: { list: string; within: number[] }[];

  /** An element has a part if that has a value as it was `written`, even a placeholder or one that is excluded. */
  constructor(
    { words }: Kernel,
    private readonly written: Column[],
  ) {
    this.words = words;
    this.chosen = new Int32Array(written.length);
    this.all = [...written.keys()];
    this.ties = this.all.map((part: number) => findTie(written, part));
    this.lists = [...new Set(this.ties.flatMap((tie) => tie?.list ?? []))]
      .sort((a: string, b: string): number => b.length - a.length)
      .map((list: string) => ({
        list,
        within: this.all.filter((part: number) => written[part].elements?.some((each) => each.list === list)),
      }));
  }

  /** Visits each choice of cells that have values in `parts`, which are the written columns or have their shape. */
  forEach(row: number, parts: Column[], visit: Visit): void {
    const { ties } = this;
    if (this.lists.length > 0) {
      for (const tie of ties) if (tie) tie.holds = false;
      if (!this.all.every((part: number): boolean => this.walk(row, parts, [part], 0, () => true))) return;
    }
    for (const { list, within } of this.lists) {
      const own = ties.filter((tie): tie is Tie => tie?.list === list);
      for (const tie of own) tie.holds = true;
      if (!this.walk(row, this.written, within, 0, () => true)) for (const tie of own) tie.holds = false;
    }
    this.walk(row, parts, this.all, 0, visit);
  }

  /** Whether a row has more choices than this. */
  exceeds(row: number, most: number): boolean {
    const { written } = this;
    const product = written.reduce(
      (all, { rowStarts }) => all * (rowStarts ? rowStarts[row + 1] - rowStarts[row] : 1),
      1,
    );
    if (product <= most || this.lists.length === 0) return product > most;
    let count = 0;
    this.forEach(row, written, (): boolean => ++count > most);
    return count > most;
  }

  /** Chooses a cell for each of the parts in `order` from `step` on. Returns whether a visit has stopped it. */
  private walk(row: number, parts: Column[], order: number[], step: number, visit: Visit): boolean {
    if (step === order.length) return visit() === true;
    const { words, chosen } = this;
    const part = order[step];
    const { first, rowStarts } = parts[part];
    const tie = this.ties[part];
    let from = rowStarts === undefined ? row : rowStarts[row];
    let to = rowStarts === undefined ? row + 1 : rowStarts[row + 1];
    if (tie?.holds) {
      const element = tie.others[chosen[tie.earlier]];
      from = findFirst(tie.own, from, to, element);
      to = findFirst(tie.own, from, to, element + 1);
    }
    for (let index = from; index < to; index++) {
      if (words[first + CELL_WORDS * index + STATE] < TEXT) continue;
      chosen[part] = index;
      if (this.walk(row, parts, order, step + 1, visit)) return true;
    }
    return false;
  }
}
