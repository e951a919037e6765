// The nodes that a size line declares, as rows of one ID.
import { STATE, UNSIGNED } from "../kernels/layout";
import { ColumnBuilder, countRowsAtOnce } from "./columns/column";
import { type Origin, Rows, type RowTaker, type Traits } from "./columns/rows";
import type { Declared } from "./common/format";
import { type IdKind, ONE_ID } from "./common/linking";
import type { BlockReport } from "./common/report";

const LONGEST_NUMBER = 10;

export function readDeclared(
  { from, to, sides = [to] }: Declared,
  kinds: IdKind[] | undefined,
  rules: RowTaker,
  report: BlockReport,
): void {
  const { kernel } = rules;
  const step = countRowsAtOnce(1);
  for (const [side, nodes] of sides.entries()) {
    const traits: Traits = {
      linking: { ...ONE_ID, kinds: kinds?.slice(side, side + 1) },
      source: "declared",
      isText: true,
    };
    const origin: Origin = { kernel, report, traits, joiner: "", lineOf: (): number => 0 };
    const last = Math.min(to, nodes);
    for (let first = from; first <= last; first += step) {
      kernel.withScratch((): void => {
        const builder = new ColumnBuilder(kernel, step);
        for (let node = first; node <= Math.min(last, first + step - 1); node++, builder.endRow())
          kernel.words[builder.add(node, 0) + STATE] = UNSIGNED;
        const column = builder.finish();
        kernel.run.spellCells(4 * column.first, column.count, kernel.allocate(LONGEST_NUMBER * step));
        rules.link(new Rows(origin, column.count, [column]));
      });
    }
  }
}
