// A set of IDs that is one bit for each hash, so that it can be shipped however many they are. It also has a few other
// IDs, so it serves only to keep records out of a shuffle that has no use for them.
import { Excerpt } from "../blocks/excerpt";
import { createFields, type Kind, readRecord } from "../blocks/kinds";
import type { Engine } from "../steps/engine";
import { defineStep, type Mapper, type StepCall } from "../steps/step";
import { SHIPPED_SHARE } from "../steps/task";

const BYTES_PER_ID = 4;
/** A hash has 31 bits. */
const MOST_BYTES: number = 2 ** 28;

interface Tested {
  kind: Kind;
  /** The field that holds the ID, from 0. */
  field: number;
  /** Another kind, all of whose records are kept. */
  passed?: Kind;
}

const filtered = defineStep<Tested & { keptBit: number }>({
  name: "filter",
  map({ shipped: bits, next }, { kind, field, passed, keptBit }): Mapper {
    const kept = new Excerpt(kind, next);
    const fields = createFields();
    function filter(words: Int32Array): void {
      for (let start = 0, end = 0; start < words.length; start = end) {
        end = readRecord(kind, words, start, fields);
        const hash = fields[field].hash();
        if (((bits[(hash >> 3) % bits.length] >> (hash & 7)) & 1) === keptBit) kept.add(words, start, end);
      }
      kept.send(words);
    }
    return {
      wants: (other) => other === kind || other === passed,
      take(block): void {
        if (block.kind === kind) filter(block.words());
        else if (block.kind === passed) next.take(block);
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

  /** The map-only step that keeps the records of one kind whose field may be in the set. */
  keep(tested: Tested): StepCall {
    return filtered({ ...tested, keptBit: 1 }, this.bits);
  }

  /** The step that keeps the other records of that kind. */
  drop(tested: Tested): StepCall {
    return filtered({ ...tested, keptBit: 0 }, this.bits);
  }
}
