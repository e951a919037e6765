import type { Evidence } from "./evidence";
import { isNull } from "./header-signs";
import { Profile } from "./profile";
import { cellsOf, type SampleRow } from "./sample";
import { columnsFlag, type Doubt, show, showAll } from "./verdict";

/** Columns further right are looked at only if their names call for it. */
const MAX_COLUMNS = 64;

/** Tests the chosen columns against the data. */
export type ColumnTest = (table: SampleTable, taken: number[]) => Doubt | undefined;

/** The sample's rows below the header, as the rules for columns see them. */
export class SampleTable {
  scoreColumn: number | undefined;
  kindColumns: number[] = [];
  private readonly profiles: Profile[] = [];

  constructor(
    readonly names: string[] | undefined,
    readonly rows: SampleRow[],
    readonly width: number,
    readonly evidence: Evidence,
  ) {}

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
    return `column ${this.label(column)}`;
  }

  describeBoth(columns: number[]): string {
    return `columns ${columns.map((column: number): string => this.label(column)).join(" and ")}`;
  }

  /** A doubt about `taken`, which offers `other`. */
  doubt(reason: string, taken: number[], other: number[] | undefined): Doubt {
    const confirm = `${columnsFlag(taken, this.names)} to confirm.`;
    if (!other) return { reason, remedy: `Name the two ID columns, or give ${confirm}` };
    const pair = this.rows[0] ? showAll(other.map((column) => this.rows[0].cells[column] ?? "")) : "those";
    return { reason, remedy: `Give ${columnsFlag(other, this.names)} to link ${pair} instead, or ${confirm}` };
  }

  private label(column: number): string {
    return this.names?.[column] ? show(this.names[column]) : String(column + 1);
  }
}
