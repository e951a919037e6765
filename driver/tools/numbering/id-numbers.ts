import { GiB, PADDING, viewOf } from "../../../lib/base/bytes";
import { quote } from "../../../lib/base/text";
import { MAX_ID_BYTES } from "../../../lib/ids/order";
import { spellPacked, spellSmall } from "../../../lib/ids/packed";
import { MAX_BATCH_WORDS, PairBatch } from "../../../lib/ids/pair-batch";
import { measureMachine, readAddressSpace } from "../../base/machine";
import type { TableBudget } from "./budget";
import { BATCH_IDS, type IdBatch, IdTable, reserveIdMemory, Size, SLOT_WORDS_PER_ID } from "./id-table";
import { RING_BATCHES } from "./ring";

/** Of the machine's memory. Linux starts no `hadoop` for a process that maps all of it. */
const LARGEST_SHARE = 0.65;
/** Of what is reserved. The rest is for slots and refs. */
const RECORDS_SHARE = 0.55;
/** With this, no offset passes 31 bits. */
const LARGEST_RESERVE: number = 14 * GiB;
const TABLE_BYTES_PER_ID: number = 4 * (SLOT_WORDS_PER_ID + 1);

/** Room for one ID's bytes. */
export function createIdBuffer(): DataView {
  return viewOf(new Uint8Array(MAX_ID_BYTES + PADDING));
}

/** Numbers IDs within a budget, so that all else about them can live in typed arrays, and spells them again. */
export class IdNumbers {
  /** As of the last `charge`. */
  count = 0;
  readonly table: IdTable;
  private readonly bytesPerId: number;
  private readonly mostIds: number;
  private readonly mostWords: number;
  private spent = 0;
  private readonly buffer: DataView = createIdBuffer();

  /** `bytesPerId` is what the caller keeps for each ID, and is charged to the budget with the table's own. */
  constructor(
    readonly budget: TableBudget,
    bytesPerId: number,
  ) {
    const limits = [LARGEST_SHARE * measureMachine().memory, readAddressSpace() / 4, LARGEST_RESERVE];
    const bytes = Math.min(2 * budget.bytes, ...limits);
    this.mostIds = ((1 - RECORDS_SHARE) * bytes) / TABLE_BYTES_PER_ID;
    this.mostWords = (RECORDS_SHARE * bytes) / 4;
    // The limits are checked after batches are added, up to a ring of them. A record adds a word to its ID.
    const spareIds = (RING_BATCHES + 1) * BATCH_IDS;
    const spareWords = (RING_BATCHES + 1) * MAX_BATCH_WORDS + spareIds;
    this.table = new IdTable(reserveIdMemory(this.mostIds + spareIds, this.mostWords + spareWords));
    this.bytesPerId = bytesPerId + TABLE_BYTES_PER_ID;
  }

  /** Replaces each of the batch's refs by its ID's number. */
  number(batch: IdBatch): void {
    this.table.number(batch);
    this.charge();
  }

  /** Takes note of what has been added to the table, and throws if that is too much. */
  charge(): void {
    const { sizes } = this.table.memory;
    const words = sizes[Size.recordWords];
    this.count = sizes[Size.ids];
    if (this.count > this.mostIds || words > this.mostWords) throw this.budget.exceeded();
    const bytes = 4 * words + this.count * this.bytesPerId;
    this.budget.spend(bytes - this.spent);
    this.spent = bytes;
  }

  /** The number of an ID, if it has one. An ID that has none gets one past `count`, so this comes after all others. */
  find(id: Uint8Array): number | undefined {
    if (id.length === 0 || id.length > MAX_ID_BYTES) return undefined;
    const batch = new PairBatch((): void => {}, 1);
    batch.addCopy(id);
    this.table.number(batch);
    return batch.refs[0] < this.count ? batch.refs[0] : undefined;
  }

  /** Writes an ID, and returns its end. */
  spell(id: number, to: DataView, at: number): number {
    const { refs, records } = this.table.memory;
    return refs[id] >= 0 ? spellSmall(refs[id], to, at) : spellPacked(records, ~refs[id], to, at);
  }

  bytesOf(id: number): Buffer {
    return Buffer.from(new Uint8Array(this.buffer.buffer, 0, this.spell(id, this.buffer, 0)));
  }

  /** An ID as it stands in a message. */
  quote(id: number): string {
    return quote(this.bytesOf(id));
  }
}
