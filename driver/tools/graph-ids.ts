import { MiB } from "../../lib/base/bytes";
import { CcfError, Exit } from "../../lib/base/errors";
import { formatCount } from "../../lib/base/text";
import { NumberedIds } from "../../lib/graph/numbered-ids";
import type { PairBatch } from "../../lib/ids/pair-batch";
import { readAddressSpace } from "../base/machine";
import type { TableBudget } from "./numbering/budget";

/** What `NumberedIds` keeps for each ID outside its map. */
const ENTRY_BYTES = 4;
/** A table is reserved at its largest. Under `ulimit -v` it must leave address space for the reader and the links. */
const SPACE_SHARE: number = 1 / 6;

/** The IDs of a whole graph, for `explain` and `pairs`. Their memory is charged to the command's budget. */
export class GraphIds extends NumberedIds {
  private spent = 0;

  /** `bytesPerId` is what the caller keeps for each ID, and is charged too. */
  constructor(
    readonly budget: TableBudget,
    private readonly bytesPerId: number,
  ) {
    super({ bytes: Math.min(budget.bytes, SPACE_SHARE * readAddressSpace()) });
  }

  override number(batch: PairBatch): Int32Array {
    const numbers = super.number(batch);
    const bytes = this.map.usedBytes + (ENTRY_BYTES + this.bytesPerId) * this.count;
    this.budget.spend(bytes - this.spent);
    this.spent = bytes;
    return numbers;
  }

  protected override describeFull(): Error {
    const most = this.map.mostBytes;
    if (most + MiB > this.budget.bytes) return this.budget.exceeded();
    // A table has a largest size of its own, which more --memory would not raise.
    const cause = `the IDs take more than ${formatCount(Math.floor(most / MiB))} MiB, which is all that one table holds here`;
    return new CcfError(Exit.failed, `${cause}. Give it a part of the input.`);
  }
}
