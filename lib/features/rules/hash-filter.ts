// A set of IDs that is one bit for each hash, so that it can be shipped however many they are. It also has a few other
// IDs, so it serves only to keep records out of a shuffle that would ignore them.
import { createFields, type Kind, readRecord } from "../../blocks/kinds";
import type { Engine } from "../../steps/engine";
import { defineStep, type Mapper, type StepCall } from "../../steps/step";
import { SHIPPED_SHARE } from "../../steps/task";

const BYTES_PER_ID = 4;
/** A hash has 31 bits. */
const MOST_BYTES: number = 2 ** 28;

interface Tested {
  kind: Kind;
  /** The field that holds the ID, from 0. */
  field: number;
}

const filtered = defineStep<Tested>({
  name: "filter",
  map(task, { kind, field }): Mapper {
    const bits = task.shipped;
    const out = task.out(kind);
    const fields = createFields();
    return {
      wants: (other) => other === kind,
      take(block): void {
        const words = block.kind === kind ? block.words() : undefined;
        for (let at = 0; words !== undefined && at < words.length; ) {
          at = readRecord(kind, words, at, fields);
          const hash = fields[field].hash();
          if ((bits[(hash >> 3) % bits.length] >> (hash & 7)) & 1) out.writeAll(fields);
        }
      },
    };
  },
});

export class HashFilter {
  private readonly bits: Uint8Array;

  constructor({ taskBytes }: Engine, ids: number) {
    this.bits = new Uint8Array(1 + Math.floor(Math.min(BYTES_PER_ID * ids, SHIPPED_SHARE * taskBytes, MOST_BYTES)));
  }

  /** Takes the `hash()` of an ID. */
  add(hash: number): void {
    this.bits[(hash >> 3) % this.bits.length] |= 1 << (hash & 7);
  }

  /** The map-only step that keeps the records of one kind whose field may be in the set, and no others. */
  keep(tested: Tested): StepCall {
    return filtered(tested, this.bits);
  }
}
