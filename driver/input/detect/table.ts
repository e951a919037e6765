import type { Evidence, UnseenField } from "./evidence";
import { Profile } from "./profile";
import { show } from "./readings";
import { cellsOf, isNull, type SampleRow } from "./sample";

/** Columns further right are looked at only if their names call for it. */
const MAX_COLUMNS = 64;

/** A file's first rows below its header, in any format, as the choice of columns sees them. */
export class SampleTable {
  scoreColumn: number | undefined;
  kindColumns: number[] = [];
  /** The names, unless they may be a row of data. Without them, messages number the columns. */
  shownNames: string[] | undefined;
  readonly notices: string[] = [];
  /** For records, as a `Detection` has them. */
  readonly unseenFields: UnseenField[] = [];
  idColumn: number | undefined;
  private readonly profiles: Profile[] = [];

  constructor(
    readonly names: string[] | undefined,
    readonly rows: SampleRow[],
    readonly width: number,
    readonly evidence: Evidence,
  ) {
    this.shownNames = names;
  }

  /** The columns that may hold an edge's ends: all but the score's and the kinds'. */
  get columns(): number[] {
    const all = Array.from({ length: Math.min(this.width, MAX_COLUMNS) }, (_, column: number): number => column);
    return all.filter((column: number): boolean => this.isFree(column));
  }

  isFree(column: number): boolean {
    return column !== this.scoreColumn && !this.kindColumns.includes(column);
  }

  profile(column: number): Profile {
    this.profiles[column] ??= new Profile(cellsOf(this.rows, column).filter((cell) => !isNull(cell, this.evidence)));
    return this.profiles[column];
  }

  /** `column "name"`, or `columns 1 and 2`. */
  describe(...columns: number[]): string {
    const labels = columns.map((at: number) => (this.shownNames?.[at] ? show(this.shownNames[at]) : at + 1));
    return `${columns.length > 1 ? "columns" : "column"} ${labels.join(" and ")}`;
  }
}
