// The IDs or values with the most links in one component. No solver keeps links, so this reads the input again.
import { LF, MiB, TAB } from "../../lib/base/bytes";
import { type CensusResult, KeyedCensus } from "../../lib/graph/census";
import { ABSENT } from "../../lib/graph/dictionary";
import { IdMap } from "../../lib/graph/id-map";
import { IdBuffer } from "../../lib/ids/id-buffer";
import { toKey } from "../../lib/ids/order";
import type { PairBatch } from "../../lib/ids/pair-batch";
import { localMemoryOf, type RunConfig } from "../base/config";
import { type Context, silence } from "../base/log";
import { readPairs } from "../input/read-pairs";

const MEMORY = { least: 16 * MiB, most: 1024 * MiB, share: 1 / 8 };
/** Of a cluster's data, the driver reads only a sample: so many bytes of labels, and pairs of the input. */
const SAMPLE = { bytes: 4096 * MiB, pairs: 2 ** 26 };

/** An entry's value has these flags, and its count above them. */
const MEMBER = 1;
const CUT = 2;
const ONE_LINK = 4;
const MOST_VALUE: number = 2 ** 31 - 2 * ONE_LINK;

export interface Component {
  /** As latin1. */
  label: string;
  size: number;
  /** The run's rows, and which of their fields has this labelling, from 1. */
  rows: AsyncIterable<Buffer>;
  field: number;
}

class SampleEnd extends Error {}

/** Pairs of entries, by linear probing. Once it is full, it takes any pair that it lacks for a new one. */
class PairSet {
  private readonly slots: Int32Array;
  private room: number;

  constructor(bytes: number) {
    this.slots = new Int32Array(2 ** Math.floor(Math.log2(bytes / 4)));
    this.room = this.slots.length / 3;
  }

  get isFull(): boolean {
    return this.room <= 0;
  }

  isNew(a: number, b: number): boolean {
    const { slots } = this;
    const hash = Math.imul(Math.imul(a, 0x9e3779b1) ^ b, 0x85ebca6b);
    let at = ((hash ^ (hash >>> 15)) << 1) & (slots.length - 1);
    for (; slots[at] !== 0; at = (at + 2) & (slots.length - 1))
      if (slots[at] === ~a && slots[at + 1] === b) return false;
    if (this.room-- > 0) slots.set([~a, b], at);
    return true;
  }
}

/** Enters as many members as fit, and returns how many. A line of groups starts with its label. */
async function readMembers(
  { label, rows, field: labelField }: Component,
  ids: IdMap,
  { outputFormat, runner }: RunConfig,
  { signal }: Context,
): Promise<number> {
  const [wanted, first, cell] = [new IdBuffer(), new IdBuffer(), new IdBuffer()];
  for (const byte of Buffer.from(label, "latin1")) wanted.view.setUint8(wanted.length++, byte);
  let [count, field, read, fits] = [0, 0, 0, true];
  const enter = ({ view, length }: IdBuffer): void => {
    const entry = ids.enter(view, 0, length);
    fits = entry !== ABSENT;
    if (!fits || ids.get(entry) === MEMBER) return;
    ids.set(entry, MEMBER);
    count++;
  };
  const isLabel = ({ view, length }: IdBuffer): boolean => wanted.compare(view, 0, length) === 0;
  enter(wanted);
  for await (const piece of rows) {
    for (let at = 0; at < piece.length && fits; at++) {
      if (piece[at] !== TAB && piece[at] !== LF) {
        cell.view.setUint8(cell.length++, piece[at]);
        continue;
      }
      if (field === 0) first.set(cell.view, 0, cell.length);
      else if (outputFormat === "groups") isLabel(first) && enter(cell);
      else if (field === labelField && isLabel(cell)) enter(first);
      field = piece[at] === LF ? 0 : field + 1;
      cell.length = 0;
    }
    signal.throwIfAborted();
    read += piece.length;
    if (!fits || (runner === "hadoop" && read > SAMPLE.bytes)) break;
  }
  return count;
}

/** A census with degrees for sizes. Unless it `isExact`, those are of a sample, or count some repeats. */
export async function findMostLinked(
  component: Component,
  config: RunConfig,
  context: Context,
): Promise<{ census: CensusResult; isExact: boolean }> {
  const bytes = Math.max(MEMORY.least, Math.min(MEMORY.most, MEMORY.share * localMemoryOf(config)));
  const [members, linked] = [new IdMap({ bytes: bytes / 3 }), new IdMap({ bytes: bytes / 3 })];
  const seen = new PairSet(bytes / 3);
  const hasAllMembers = (await readMembers(component, members, config, context)) === component.size;
  const hasValues = config.linkOn !== undefined;
  let isExact = hasAllMembers;
  let pairs = 0;
  const id = new IdBuffer();

  function count(batch: PairBatch): void {
    const ends = members.findAll(batch);
    for (let to = hasValues ? 1 : 0; to < ends.length; to += hasValues ? 2 : 1) {
      const from = ends[to ^ 1];
      if (from === ABSENT && hasValues && hasAllMembers && config.maxDegree !== undefined) {
        // All records that a value links are in one component, so one that has others is a hub that was cut.
        const entry = linked.find(id.view, 0, batch.spell(to, id.view, 0));
        if (entry !== ABSENT) linked.set(entry, linked.get(entry) | CUT);
      }
      if (from === ABSENT || from === ends[to] || (ends[to] === ABSENT && hasAllMembers && !hasValues)) continue;
      const entry = linked.enter(id.view, 0, batch.spell(to, id.view, 0));
      if (entry === ABSENT) isExact = false;
      else if (seen.isNew(from, entry)) linked.set(entry, Math.min(linked.get(entry), MOST_VALUE) + ONE_LINK);
    }
    pairs += ends.length / 2;
    if (config.runner === "hadoop" && pairs > SAMPLE.pairs) throw new SampleEnd();
  }

  const options = { ...config, known: undefined, precedents: undefined, strict: false };
  const { log } = silence(context);
  const quiet = { ...context, log: { ...log, progress: () => context.log.progress({ step: "looking for hubs" }) } };
  try {
    await readPairs(config.inputs, options, quiet, count);
    // A value's other records may have come before its first member.
    if (hasValues && config.maxDegree !== undefined && !seen.isFull)
      await readPairs(config.inputs, options, quiet, count);
  } catch (error) {
    if (!(error instanceof SampleEnd)) throw error;
    isExact = false;
  }
  const census = new KeyedCensus(config.order);
  linked.forEachEntry((entry, value): void => {
    const degree = Math.floor(value / ONE_LINK);
    if (degree < Math.max(2, census.leastRanked) || value & CUT || degree > (config.maxDegree ?? degree)) return;
    census.rank(toKey(linked.records.idOf(entry), config.order), degree);
  });
  return { census: census.withIds(), isExact: isExact && !seen.isFull };
}
