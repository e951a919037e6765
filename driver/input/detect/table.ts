import type { Evidence } from "./evidence";
import { isNull } from "./header-signs";
import { Profile } from "./profile";
import { cellsOf, type SampleRow } from "./sample";
import { columnsFlag, type Doubt, show } from "./verdict";

/** Columns further right are looked at only if their names call for it. */
const MAX_COLUMNS = 64;

/** Tests the chosen columns against the data. */
export type ColumnTest = (table: SampleTable, taken: number[]) => Doubt | undefined;

/** The sample's rows below the header, as the rules for columns see them. */
export class SampleTable {
  scoreColumn: number | undefined;
  kindColumns: number[] = [];
  /** The names, unless they may be a row of data. Without them, messages give numbers to the columns that are not read. */
  shownNames: string[] | undefined;
  private readonly profiles: Profile[] = [];

  constructor(
    readonly names: string[] | undefined,
    readonly rows: SampleRow[],
    readonly width: number,
    readonly evidence: Evidence,
  ) {
    this.shownNames = names;
  }

  /** All but the score, the kinds and the borders of a box. */
  get columns(): number[] {
    const [first] = this.rows;
    const isBoxed =
      first !== undefined &&
      /^\s*(\d+\. \xe2|\||\xe2\x94)/.test(first.text) &&
      /[|\x82]\s*$/.test(first.text.slice(-8));
    const all = Array.from({ length: Math.min(this.width, MAX_COLUMNS) }, (_, column: number): number => column);
    return (isBoxed && this.width > 3 ? all.slice(1, -1) : all).filter((column) => this.mayHoldIds(column));
  }

  mayHoldIds(column: number): boolean {
    return column !== this.scoreColumn && !this.kindColumns.includes(column);
  }

  get isWide(): boolean {
    return this.columns.length >= 5;
  }

  profile(column: number): Profile {
    this.profiles[column] ??= new Profile(cellsOf(this.rows, column).filter((cell) => !isNull(cell, this.evidence)));
    return this.profiles[column];
  }

  /** `column "name"`, or `column 2`. */
  describe(column: number): string {
    return `column ${this.label(column, this.shownNames)}`;
  }

  /** For a pair of ID columns. */
  describeBoth(columns: number[]): string {
    return `columns ${columns.map((column: number): string => this.label(column, this.names)).join(" and ")}`;
  }

  /** A doubt about `taken`, which offers `other`. */
  doubt(reason: string, taken: number[], other: number[] | undefined): Doubt {
    const confirm = `${columnsFlag(taken, this.names)} to confirm.`;
    if (!other) return { reason, remedy: `Name the two ID columns, or give ${confirm}` };
    return { reason, remedy: `Give ${columnsFlag(other, this.shownNames)} to link those instead, or ${confirm}` };
  }

  private label(column: number, names: string[] | undefined): string {
    return names?.[column] ? show(names[column]) : String(column + 1);
  }
}
