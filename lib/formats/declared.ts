// The nodes that a size line declares, as rows of one ID.
import { CELL_WORDS, END, START, STATE, UNSIGNED } from "../kernels/layout";
import { countRowsAtOnce } from "./columns/column";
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
        const count = Math.min(step, last - first + 1);
        const column = { first: kernel.allocateWords(CELL_WORDS * count), count };
        for (let row = 0, cell = column.first; row < count; row++, cell += CELL_WORDS) {
          kernel.words[cell + START] = first + row;
          kernel.words[cell + END] = 0;
          kernel.words[cell + STATE] = UNSIGNED;
        }
        kernel.run.spellCells(4 * column.first, column.count, kernel.allocate(LONGEST_NUMBER * step));
        rules.link(new Rows(origin, column.count, [column]));
      });
    }
  }
}
