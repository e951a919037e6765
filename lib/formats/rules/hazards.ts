// IDs that are read as they stand, but that the user should hear of. To look for another sort, add it to the list.
import type { Kernel } from "../../kernels/kernel";
import { MARKS, STATE, TEXT } from "../../kernels/layout";
import { firstCellOf, rowOf, textOf } from "../columns/column";
import type { Rows, Traits } from "../columns/rows";
import type { Pattern, Watch } from "../columns/watch";
import { DEFAULT_NULLS, listSuspectNulls } from "../common/ids";
import type { ParserSetup, Remark } from "../common/report";
import { parseScore, TOTALS } from "../text/ids";
import { toBytes } from "../text/layout";
import { isElided } from "../text/printed";
import type { JudgedColumn } from "./cells";

/** No hazard is longer. */
const LONGEST_BYTES = 4096;

/** Only cells that fit the pattern are tested, and only until the block has earned the remark. */
interface Hazard extends Pattern {
  remark: Remark;
  /** `partner` gives the second ID of an edge whose first is this one. */
  test(id: string, partner: () => string | undefined): boolean;
}

function listHazards({ source, display }: Traits, { nulls, linking }: ParserSetup): Hazard[] {
  const suspects = listSuspectNulls(nulls);
  const isSum = (cell: string | undefined): boolean =>
    cell !== undefined && ((nulls ?? DEFAULT_NULLS).includes(cell) || !Number.isNaN(parseScore(cell)));
  const hazards: (Hazard | false)[] = [
    source === "input" && { remark: "float", endings: [".0", ".00"], test: (id) => /^-?\d+\.00?$/.test(id) },
    source === "input" && { remark: "scientific", endings: ["+??"], test: (id) => /^-?\d([.,]\d+)?e\+\d\d$/i.test(id) },
    source === "input" && { remark: "nullLike", words: suspects, test: (id) => suspects.includes(id) },
    display !== undefined && { remark: "elided", words: ["..."], test: (id) => id === "..." },
    display === "printed" && { remark: "elided", endings: ["...", "\xe2\x80\xa6", "\xc2\xb7"], test: isElided },
    display !== undefined &&
      !linking && { remark: "total", words: TOTALS, test: (id, partner) => TOTALS.includes(id) && isSum(partner()) },
  ];
  return hazards.filter((hazard) => hazard !== false);
}

export class Hazards {
  private readonly hazards: (Hazard & { marks: number })[];

  constructor(
    private readonly kernel: Kernel,
    watch: Watch,
    traits: Traits,
    setup: ParserSetup,
  ) {
    this.hazards = listHazards(traits, setup).map((hazard: Hazard) => ({ ...hazard, marks: watch.add(hazard) }));
  }

  /** `nodes` has the column's cells as they link, which says whether each is excluded. */
  find(rows: Rows, slot: number, column: JudgedColumn, nodes: JudgedColumn): void {
    const { kernel } = this;
    const { words } = kernel;
    const { report, traits } = rows.origin;
    const isEdgesStart = slot === 0 && traits.linking.mode === "edges" && traits.linking.idSlots === 2;
    for (const { remark, marks, test } of this.hazards) {
      if ((report.remarks[remark]?.line ?? Number.POSITIVE_INFINITY) < rows.origin.lineOf(0)) continue;
      for (let i = 0; i < column.odd.length; i++) {
        const cell = column.odd[i];
        if ((words[cell + MARKS] & marks) === 0 || words[cell - column.first + nodes.first + STATE] < TEXT) continue;
        const row = rowOf(column, cell);
        const id = textOf(kernel, cell, LONGEST_BYTES);
        const partner = (): string | undefined =>
          isEdgesStart ? textOf(kernel, firstCellOf(rows.columns[1], row), LONGEST_BYTES) : undefined;
        if (rows.isDropped(row) || !test(id, partner)) continue;
        rows.remark(remark, row, toBytes(id).toString());
        break;
      }
    }
  }
}
