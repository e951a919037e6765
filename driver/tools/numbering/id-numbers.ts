import { PADDING, viewOf } from "../../../lib/base/bytes";
import { quote } from "../../../lib/base/text";
import { ABSENT, NodeTable } from "../../../lib/graph/node-table";
import { reserveTable, State } from "../../../lib/graph/table-memory";
import { MAX_ID_BYTES } from "../../../lib/ids/order";
import { PairBatch } from "../../../lib/ids/pair-batch";
import { measureMachine } from "../../base/machine";
import type { Budget } from "./budget";
import { growTo } from "./grow";

/** A table reserves a third more than it may use, and Linux starts no `hadoop` for a process that maps all its memory. */
const LARGEST_SHARE = 0.65;

/** Room for one ID's bytes. */
export function createIdBuffer(): DataView {
  return viewOf(new Uint8Array(MAX_ID_BYTES + PADDING));
}

/** Numbers IDs from 0 in the order of their arrival, so that all else about them can live in typed arrays. */
export class IdNumbers {
  count = 0;
  /** A table node's word holds `~number`: a new node's word is never negative. */
  private readonly table: NodeTable;
  private tableNodes: Int32Array = new Int32Array(0);
  private readonly budget: Budget;
  private readonly bytesPerId: number;
  private spent = 0;
  private readonly buffer: DataView = createIdBuffer();

  /** `bytesPerId` is what the caller keeps for each ID, and is charged to the budget with the table's own. */
  constructor(budget: Budget, bytesPerId: number) {
    this.table = new NodeTable(
      reserveTable({ bytes: Math.min(budget.bytes, LARGEST_SHARE * measureMachine().memory) }),
    );
    this.budget = budget;
    this.bytesPerId = bytesPerId + Int32Array.BYTES_PER_ELEMENT;
  }

  /** Replaces each of the batch's refs by its ID's number. */
  number(batch: PairBatch): void {
    const { table } = this;
    if (!table.hasRoom(batch) && !table.makeRoom(batch)) throw this.budget.exceeded();
    table.resolve(batch);
    const { heap } = table;
    const { refs, refCount } = batch;
    this.tableNodes = growTo(this.tableNodes, this.count + refCount);
    for (let i = 0; i < refCount; i++) {
      const node = refs[i];
      if (heap[node] >= 0) {
        this.tableNodes[this.count] = node;
        heap[node] = ~this.count++;
      }
      refs[i] = ~heap[node];
    }
    this.charge();
  }

  /** The number of an ID, if it has one. */
  find(id: Uint8Array): number | undefined {
    if (this.count === 0 || id.length === 0 || id.length > MAX_ID_BYTES) return undefined;
    const batch = new PairBatch((): void => {}, 1);
    batch.addCopy(id);
    const node = this.table.find(batch, 0);
    return node === ABSENT ? undefined : ~this.table.heap[node];
  }

  /** Writes an ID at the start of a buffer from `createIdBuffer`, and returns its length. */
  spell(id: number, to: DataView): number {
    return this.table.spell(this.tableNodes[id], to, 0);
  }

  bytesOf(id: number): Buffer {
    return Buffer.from(new Uint8Array(this.buffer.buffer, 0, this.spell(id, this.buffer)));
  }

  /** An ID as it stands in a message. */
  quote(id: number): string {
    return quote(this.bytesOf(id));
  }

  private charge(): void {
    const { state, recordsStart } = this.table.memory;
    const words = state[State.denseEnd] + state[State.recordsEnd] - recordsStart + state[State.slotCount];
    const bytes = 4 * words + this.count * this.bytesPerId;
    this.budget.spend(bytes - this.spent);
    this.spent = bytes;
  }
}
