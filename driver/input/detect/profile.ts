// What a column's values look like, whatever their order.
import { cellsOf, isFraction, isNumber, mostly, type SampleRow } from "./sample";

/** The first that fits is a cell's shape. */
const SHAPES = {
  time: /^1[0-9]{9}([0-9]{3})?$/,
  integer: /^-?\d+$/,
  fraction: /^[+-]?(\d+[.,]\d*|[.,]\d+|\d+(?=e-))(e[+-]?\d+)?%?$/i,
  date: /^\d{4}[-/]\d\d[-/]\d\d([ T]\d|$)|^\d\d?[/.]\d\d?[/.]\d{4}( |$)|^\d\d?:\d\d(:\d\d)?$/,
  truth: /^(true|false)$/i,
  address: /@/,
  hash: /^[\da-f-]{16,}$/i,
  path: /\//,
  code: /\d/,
  word: /^/,
} as const;
type Shape = keyof typeof SHAPES;
const SHAPE_NAMES = Object.keys(SHAPES) as Shape[];

export class Profile {
  readonly values: Set<string>;
  readonly count: number;
  /** The median length of a cell. */
  readonly length: number;
  /** The pattern of a middle value. */
  readonly pattern: string;
  private readonly shares = new Map<Shape, number>();

  /** Takes cells that are not null. */
  constructor(cells: string[]) {
    this.values = new Set(cells);
    this.count = cells.length;
    this.length = cells.map((cell: string): number => cell.length).sort((a, b) => a - b)[cells.length >> 1] ?? 0;
    const middle = [...this.values].sort()[this.values.size >> 1] ?? "";
    this.pattern = SHAPES.hash.test(middle) ? "hash" : patternOf(middle);
    for (const cell of cells) {
      const shape = SHAPE_NAMES.find((name: Shape): boolean => SHAPES[name].test(cell)) ?? "word";
      this.shares.set(shape, this.share(shape) + 1 / cells.length);
    }
  }

  get isInteger(): boolean {
    return this.share("integer") + this.share("time") > 0.9;
  }

  /** Whether it holds fractions, dates, Unix times or truth values. */
  get isMeasure(): boolean {
    const fractions = this.share("fraction");
    return (
      (fractions > 0 && fractions + this.share("integer") > 0.9) ||
      this.share("date") + this.share("truth") + this.share("time") > 0.9
    );
  }

  /** Whether its values are words or short integers, as categories and counts are too. */
  get isPlain(): boolean {
    return this.isInteger ? this.length < 6 : this.share("word") > 0.5;
  }

  get hasFewValues(): boolean {
    return this.count > 1 && this.values.size <= Math.max(1, Math.min(20, this.count / 4));
  }

  /** A few codes may be the hubs of stars, while a few words are likelier to be categories. */
  get mayBeIds(): boolean {
    return this.count > 0 && !this.isMeasure && !(this.hasFewValues && this.isPlain);
  }

  /** Whether two columns have mostly the same shapes. Integers of very different lengths do not. */
  isLike(other: Profile): boolean {
    if (this.isInteger && other.isInteger) return Math.abs(this.length - other.length) < 3;
    return SHAPE_NAMES.reduce((sum, shape: Shape) => sum + Math.min(this.share(shape), other.share(shape)), 0) >= 0.6;
  }

  /** From 0 to 1: the share of the larger column's values that the other has too. */
  overlap(other: Profile): number {
    let shared = 0;
    for (const value of this.values) if (other.values.has(value)) shared++;
    return shared / Math.max(1, this.values.size, other.values.size);
  }

  private share(shape: Shape): number {
    return this.shares.get(shape) ?? 0;
  }
}

/** `sp|P04637` has the pattern `a|a9`. */
export function patternOf(cell: string): string {
  return cell.replace(/[a-z]+|\d+/gi, (run: string): string => (run < "A" ? "9" : "a"));
}

export function holdsScores(rows: SampleRow[], column: number): boolean {
  const cells = cellsOf(rows, column);
  // `1.0` is the score of an exact match.
  return mostly(cells, isNumber) && (cells.some(isFraction) || cells.every((cell) => /^1[.,]0+$/.test(cell)));
}

/** Whether the first column has each number from `from` on once, in any order. */
export function numbersRows(rows: SampleRow[], from: number): boolean {
  const cells = new Set(cellsOf(rows, 0));
  const isWithin = (cell: string): boolean =>
    /^(0|[1-9]\d*)$/.test(cell) && Number(cell) >= from && Number(cell) < from + rows.length;
  return rows.length > 0 && cells.size === rows.length && [...cells].every(isWithin);
}
