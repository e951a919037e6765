// A set of IDs that is one bit for each hash, so that it can be shipped however many they are. It also has a few other
// IDs, so it serves only to keep records out of a shuffle that has no use for them.
import { eachRecord } from "../blocks/block";
import { Excerpt } from "../blocks/excerpt";
import { createFields, type Kind, readRecord } from "../blocks/kinds";
import { type Engine, only, type Records } from "../steps/engine";
import { defineStep, type Mapper, type StepCall } from "../steps/step";
import { SHIPPED_SHARE } from "../steps/task";

const BYTES_PER_ID = 4;
const LEAST_BYTES = 1024;
/** A hash has 31 bits. */
const MOST_BYTES: number = 2 ** 28;

interface Tested {
  kind: Kind | Kind[];
  /** The field that holds the ID, from 0. */
  field: number;
  /** Another kind, all of whose records are kept. */
  passed?: Kind;
}

/** The counter of the tested records that the step has kept. */
export const KEPT = "KeptByFilter";

const filtered = defineStep<Tested & { keptBit: number }>({
  name: "filter",
  map({ shipped: bits, next, count }, { kind: tested, field, passed, keptBit }): Mapper {
    const kinds = [tested].flat();
    const excerpts = kinds.map((kind) => new Excerpt(kind, next));
    const fields = createFields();
    let keptCount = 0;
    function filter(kind: Kind, words: Int32Array): void {
      const kept = excerpts[kinds.indexOf(kind)];
      for (let start = 0, end = 0; start < words.length; start = end) {
        end = readRecord(kind, words, start, fields);
        const hash = fields[field].hash();
        if (((bits[(hash >> 3) % bits.length] >> (hash & 7)) & 1) !== keptBit) continue;
        kept.add(words, start, end);
        keptCount++;
      }
      kept.send(words);
    }
    return {
      wants: (other) => kinds.includes(other) || other === passed,
      take(block): void {
        if (kinds.includes(block.kind)) filter(block.kind, block.words());
        else if (block.kind === passed) next.take(block);
      },
      flush: () => count(KEPT, keptCount),
    };
  },
});

export class HashFilter {
  private readonly bits: Uint8Array;

  constructor(engine: Engine, ids: number) {
    this.bits = new Uint8Array(LEAST_BYTES + BYTES_PER_ID * Math.min(ids, HashFilter.countRoom(engine)));
  }

  /** With more IDs than this, a filter lets more and more others through. */
  static countRoom({ taskBytes }: Engine): number {
    return Math.floor(Math.min(SHIPPED_SHARE * taskBytes, MOST_BYTES) / BYTES_PER_ID);
  }

  /** Takes the `hash()` of an ID. */
  add(hash: number): void {
    this.bits[(hash >> 3) % this.bits.length] |= 1 << (hash & 7);
  }

  /** The map-only step that keeps the records of some kinds whose field may be in the set. */
  keep(tested: Tested): StepCall {
    return filtered({ ...tested, keptBit: 1 }, this.bits);
  }

  /** The step that keeps the other records of those kinds. */
  drop(tested: Tested): StepCall {
    return filtered({ ...tested, keptBit: 0 }, this.bits);
  }
}

/**
 * The map-only step that keeps the records of some kinds. If `members`, whose first fields are some of the graph's nodes,
 * are few, it also drops most of the records that start with another node.
 */
export async function selectOfFew(
  engine: Engine,
  members: Records,
  count: { size: number; of: number },
  kinds: Kind[],
): Promise<StepCall> {
  if (count.size > Math.min(HashFilter.countRoom(engine), count.of / 2)) return only(kinds);
  const filter = new HashFilter(engine, count.size);
  const add = eachRecord((node) => filter.add(node.hash()));
  for await (const block of engine.read(members)) add(block);
  return filter.keep({ kind: kinds, field: 0 });
}
