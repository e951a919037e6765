// What a table does when its index is crowded: it widens its dense range if the data call for that, and chooses a
// larger index. No other thread may use the table meanwhile.
import { acquire, release } from "../base/lock";
import { unpackSmall } from "../ids/packed";
import type { PairBatch } from "../ids/pair-batch";
import type { Dictionary } from "./dictionary";
import { UNUSED } from "./records";
import { DENSE_STEP, FULL_LOAD, PAGE_SHIFT, PAGE_SIZE, sizeIndex, TableHeader, type TableMemory } from "./table-memory";

/** A record with its slot and value takes about six words. Two more are allowed for being slower. */
const WORDS_PER_RECORD = 8;
/** Of an input of unknown size, so many records are expected at least. */
const EXPECTED_RECORDS: number = 2 ** 22;
const GROWTH = 4;
/** The index goes straight to the size that the input seems to need, if that is at most so many times its own. */
const MOST_GROWTH = 20;

/** Moves the values of the integers that leave their records for the dense range. Without it, that range stays. */
export type Renumber = (moves: (visit: (from: number, to: number) => void) => void, oldEnd: number) => void;

function forEachSmallRecord(dictionary: Dictionary, visit: (record: number, value: number) => void): void {
  const { records, memory } = dictionary;
  const list = new Int32Array(PAGE_SIZE);
  for (let page = 0; page < memory.header[TableHeader.pageCount]; page++) {
    for (let i = 0, count = memory.pageWidths[page] === 3 ? records.listPage(page, list) : 0; i < count; i++) {
      const value = unpackSmall(records.words, records.offsetOf(list[i]));
      if (value >= 0) visit(list[i], value);
    }
  }
}

/** The end of the dense range that would save most, if the records to come are `factor` times those so far. */
function chooseDenseEnd(dictionary: Dictionary, factor: number): number {
  const { header, firstRecord, budgetWords } = dictionary.memory;
  const old = header[TableHeader.denseEnd];
  const affordable = old + 0.95 * budgetWords - dictionary.usedWords - header[TableHeader.residentWords];
  const steps = Math.floor(Math.min(firstRecord, affordable) / DENSE_STEP);
  if (header[TableHeader.hasSmallRecords] === 0 || steps * DENSE_STEP <= old) return old;
  const counts = new Int32Array(steps);
  forEachSmallRecord(dictionary, (_, value): void => {
    if (value < steps * DENSE_STEP) counts[(value / DENSE_STEP) | 0]++;
  });
  let best = 0;
  for (let step = old / DENSE_STEP, saved = 0, most = 0; step < steps; step++) {
    saved += factor * counts[step] * WORDS_PER_RECORD - DENSE_STEP;
    if (saved > most) [most, best] = [saved, step + 1];
  }
  // Room beyond the largest integer so far, and doubling, keep ascending IDs from coming here often.
  return best === 0 ? old : DENSE_STEP * Math.min(steps, Math.max(Math.ceil(1.03 * best), (2 * old) / DENSE_STEP));
}

function widenDenseRange(dictionary: Dictionary, end: number, renumber: Renumber): void {
  const { records } = dictionary;
  const { header } = dictionary.memory;
  const forEachMove = (visit: (record: number, value: number) => void): void =>
    forEachSmallRecord(dictionary, (record, value) => (value < end ? visit(record, value) : undefined));
  const oldEnd = header[TableHeader.denseEnd];
  header[TableHeader.denseEnd] = end;
  renumber((visit) => forEachMove((record, value) => visit(records.firstRecord + record, value)), oldEnd);
  forEachMove((record): void => {
    records.words[records.offsetOf(record)] = UNUSED;
    header[TableHeader.recordCount]--;
  });
  if (header[TableHeader.recordCount] === 0) dictionary.dropRecords();
}

/**
 * How fast the records grow with the input, from 0 to 1: the exponent of Heaps' law, since the last call. It stays near
 * 1 where most IDs are rare, and sinks early where they repeat.
 */
function measureSlope(header: Int32Array, fraction: number): number {
  const [records, read] = [header[TableHeader.recordCount], Math.ceil(fraction * 2 ** 30)];
  const slope = Math.log(records / header[TableHeader.lastRecords]) / Math.log(read / header[TableHeader.lastRead]);
  header[TableHeader.lastRecords] = records;
  header[TableHeader.lastRead] = read;
  return slope > 0 && slope < 1 ? slope : 1;
}

function chooseSlotCount({ memory }: Dictionary, factor: number): number {
  const { header, budgetWords } = memory;
  const old = header[TableHeader.slotCount];
  const records = header[TableHeader.recordCount];
  if (records <= header[TableHeader.recordLimit] / 2) return old;
  const needed = Math.max(1.5 * old, (factor * records) / FULL_LOAD);
  const wanted = needed <= MOST_GROWTH * old ? needed : GROWTH * old;
  const wordsPerRecord = (header[TableHeader.recordsEnd] + (header[TableHeader.pageCount] << PAGE_SHIFT)) / records;
  const left = budgetWords - header[TableHeader.denseEnd];
  const affordable = Math.min(left / (wordsPerRecord * FULL_LOAD + 1), left - header[TableHeader.residentWords]);
  return Math.max(old, Math.floor(affordable < 1.25 * wanted ? affordable : wanted));
}

/**
 * Plans room for `ids` more IDs, when `fraction` of the input has been read, if that is known. False if the table is full.
 * Otherwise the caller must rebuild the index: empty all its parts, and then enter every page.
 */
export function planGrowth(
  dictionary: Dictionary,
  ids: number,
  fraction: number | undefined,
  renumber?: Renumber,
): boolean {
  const { memory } = dictionary;
  const { header } = memory;
  if (!dictionary.isWithinLimits(ids)) return false;
  const factor = fraction ? 1 / fraction : Math.max(GROWTH, EXPECTED_RECORDS / header[TableHeader.recordCount]);
  const foreseen = fraction ? factor ** measureSlope(header, fraction) : factor;
  const denseEnd = renumber ? chooseDenseEnd(dictionary, factor) : 0;
  const isWidened = renumber !== undefined && denseEnd > header[TableHeader.denseEnd];
  if (isWidened) widenDenseRange(dictionary, denseEnd, renumber);
  const slotCount = chooseSlotCount(dictionary, foreseen);
  const isOutOfNumbers = header[TableHeader.pageCount] > header[TableHeader.pageLimit];
  if (!isWidened && !isOutOfNumbers && slotCount < 1.05 * header[TableHeader.slotCount]) return false;
  sizeIndex(memory, slotCount);
  return true;
}

/**
 * Each thread calls this before its first batch. The first of all widens the dense range to that batch's integers,
 * which spares a small input the records, their renumbering, and the compiling of both.
 */
export function guessDenseRange(memory: TableMemory, { refs, refCount }: PairBatch): void {
  const { header, firstDense, dictionaryLock } = memory;
  const small = refs.subarray(0, refCount).filter((ref) => ref >= 0);
  const end = DENSE_STEP * Math.ceil((1 + 1.03 * Math.max(0, ...small)) / DENSE_STEP);
  acquire(dictionaryLock);
  if (header[TableHeader.hasBegun] === 0 && 2 * small.length > refCount && end <= firstDense)
    header[TableHeader.denseEnd] = end;
  header[TableHeader.hasBegun] = 1;
  release(dictionaryLock);
}

/** For a table that one thread has to itself: grows it until it has room for a batch. False if it is full. */
export function makeRoom(dictionary: Dictionary, batch: PairBatch, renumber?: Renumber, fraction?: number): boolean {
  while (!dictionary.hasRoom(batch)) {
    if (!planGrowth(dictionary, batch.refCount, fraction, renumber)) return false;
    dictionary.clearIndex(0, 1);
    for (let page = 0; page < dictionary.pageCount; page++) dictionary.reindex(page);
  }
  return true;
}
