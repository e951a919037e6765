// What a column's values look like. Only `isGrouped` depends on the order of the rows.
import { areDigits, cellsOf, isFraction, isNumber, mostly, type SampleRow } from "./sample";

/** The first that fits is a cell's shape. */
const SHAPES = {
  timestamp: /^1[0-9]{9}([0-9]{3})?$/,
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
/** From this likeness on, two columns are alike. */
export const ALIKE = 0.6;
const SHAPE_NAMES = Object.keys(SHAPES) as Shape[];

export class Profile {
  readonly values: Set<string>;
  readonly count: number;
  /** The median length of a cell. */
  readonly length: number;
  /** Whether equal values stand together, as in a sorted column. */
  readonly isGrouped: boolean;
  /** That of a middle value. */
  private readonly pattern: string;
  private readonly shares = new Map<Shape, number>();

  /** Takes cells that are not null. */
  constructor(cells: string[]) {
    this.values = new Set(cells);
    this.count = cells.length;
    this.length = cells.map((cell: string): number => cell.length).sort((a, b) => a - b)[cells.length >> 1] ?? 0;
    this.isGrouped =
      cells.filter((cell: string, i: number): boolean => cell !== cells[i - 1]).length === this.values.size;
    const middle = [...this.values].sort()[this.values.size >> 1] ?? "";
    this.pattern = SHAPES.hash.test(middle) ? "hash" : patternOf(middle);
    for (const cell of cells) {
      const shape = SHAPE_NAMES.find((name: Shape): boolean => SHAPES[name].test(cell)) ?? "word";
      this.shares.set(shape, this.share(shape) + 1 / cells.length);
    }
  }

  get isInteger(): boolean {
    return this.share("integer") + this.share("timestamp") > 0.9;
  }

  /** Whether it holds fractions, dates or truth values. */
  get isMeasure(): boolean {
    const fractions = this.share("fraction");
    return (fractions > 0 && fractions + this.share("integer") > 0.9) || this.share("date") + this.share("truth") > 0.9;
  }

  /** Whether it has so few values that they look like kinds. */
  get hasFewValues(): boolean {
    const { size } = this.values;
    return this.count > 1 && size <= Math.max(1, Math.min(20, this.count / 4));
  }

  /** Whether each row has a value of its own. */
  get isKey(): boolean {
    return this.count > 2 && this.values.size === this.count;
  }

  get isTime(): boolean {
    return this.share("timestamp") > 0.9;
  }

  /** Whether its values are words or short integers, as kinds and counts are too. */
  get isPlain(): boolean {
    return this.isInteger ? this.length < 6 : this.share("word") > 0.5;
  }

  /** A few codes may be the hubs of stars, while a few words are likelier to be kinds. */
  get mayBeIds(): boolean {
    return this.count > 0 && !this.isMeasure && !this.isTime && !(this.hasFewValues && this.isPlain);
  }

  /** From 0 to 1: how far two columns agree in detail, by their cells' patterns and lengths. */
  resemblance(other: Profile): number {
    const lengths = Math.min(this.length, other.length) / Math.max(this.length, other.length, 1);
    return (Number(this.pattern === other.pattern) + lengths) / 2;
  }

  /** From 0 to 1: how far two columns have the same shapes. Integers of very different lengths do not. */
  likeness(other: Profile): number {
    if (this.isInteger && other.isInteger) return Math.abs(this.length - other.length) < 3 ? 1 : 0;
    return SHAPE_NAMES.reduce((sum: number, shape: Shape) => sum + Math.min(this.share(shape), other.share(shape)), 0);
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

/** `sp|P04637` as `a|a9`. */
export function patternOf(cell = ""): string {
  return cell.replace(/[a-z]+|\d+/gi, (run: string): string => (run < "A" ? "9" : "a"));
}

export function holdsScores(rows: SampleRow[], column: number): boolean {
  const cells = cellsOf(rows, column);
  // `1.0` is the score of an exact match.
  const mayBeScores = (): boolean => cells.some(isFraction) || cells.every((cell) => /^1[.,]0+$/.test(cell));
  return !areDigits(cells) && mostly(cells, isNumber) && mayBeScores();
}

/** Whether the first column has each number from `from` on once, in any order. */
export function numbersRows(rows: SampleRow[], from: number): boolean {
  const cells = new Set(cellsOf(rows, 0));
  const isWithin = (cell: string): boolean =>
    /^(0|[1-9]\d*)$/.test(cell) && Number(cell) >= from && Number(cell) < from + rows.length;
  return rows.length > 0 && cells.size === rows.length && [...cells].every(isWithin);
}
