// `auto` on one machine, while the graph fits: every thread parses blocks of the input into one shared table.

import type { CensusResult } from "../../../lib/graph/census";
import { END } from "../../../lib/graph/groups";
import { fittingBatchPairs } from "../../../lib/ids/pair-batch";
import type { RowWriter } from "../../../lib/rows/row-writer";
import type { RunConfig } from "../../base/config";
import type { Reader } from "../../input/blocks";
import type { RowSource } from "../../labels/write";
import type { Run } from "../on-disk/runs";
import type { Scratch } from "../on-disk/scratch";
import { parseInput } from "../threads/input";
import type { ThreadPhase, ThreadPool } from "../threads/pool";
import { ThreadRows } from "../threads/rows";
import { CHUNKS_PER_TASK, type SharedTable, type TableThread } from "./table-thread";

export type TablePool = ThreadPool<TableThread, SharedTable>;

const SLOTS_PER_TASK: number = 2 ** 18;
const MEMBERS_PER_STEP = 1024;

/** A phase over all of the table's chunks. */
export function tasksOf(pool: TablePool, step: string): ThreadPhase {
  return { step, count: Math.ceil(pool.main.table.chunkCount / CHUNKS_PER_TASK) };
}

/** Grows the table until the stalled pairs are in it. False if it is full. */
async function grow(pool: TablePool, fraction: number | undefined): Promise<boolean> {
  const { table } = pool.main;
  const { maxNodes } = table.dictionary.memory;
  const step = "growing the table";
  do {
    if (!table.planGrowth(2 * fittingBatchPairs(maxNodes), fraction)) return false;
    const parts = Math.ceil(table.dictionary.slotCount / SLOTS_PER_TASK);
    await pool.forEach({ step, count: parts }, "clearIndex", parts);
    await pool.forEach({ step, count: Math.ceil(table.dictionary.pageCount / CHUNKS_PER_TASK) }, "reindex");
  } while ((await pool.each("retry")).includes(true));
  return true;
}

/** Gives the table the input's pairs until that ends (true) or the table is full (false). */
export async function readIntoTable(pool: TablePool, reader: Reader): Promise<boolean> {
  let fits = true;
  while (fits && (await parseInput(pool, reader, "reading")).isStalled) fits = await grow(pool, reader.fraction());
  return fits;
}

/** The same, and then flattens the table. */
export async function fillTable(pool: TablePool, reader: Reader): Promise<boolean> {
  const fits = await readIntoTable(pool, reader);
  if (fits && reader.setup.linking?.keys) await pool.each("setValuesAside");
  await pool.forEach(tasksOf(pool, "labelling"), "flatten");
  return fits;
}

export async function countTable(pool: TablePool): Promise<CensusResult> {
  const { table } = pool.main;
  const census = table.createCensus();
  await pool.forEach(tasksOf(pool, "counting components"), "count");
  for (const part of await pool.each("takeCensus")) census.merge(part);
  return census.result((node) => table.records.idOf(node));
}

/** Spills a full table, and the pairs that it had no room for. */
export async function spillTable(pool: TablePool, scratch: Scratch): Promise<Run[]> {
  await pool.forEach(tasksOf(pool, "moving the table to disk"), "spill", scratch);
  return (await pool.each("endSpill", scratch)).flat();
}

/** One line for each component. It uses the table up. */
async function listGroups(pool: TablePool, phase: ThreadPhase): Promise<RowSource> {
  const { table, groups } = pool.main;
  await pool.forEach(tasksOf(pool, "gathering components"), "openGroups");
  await pool.forEach(tasksOf(pool, "listing members"), "fillGroups");
  const large = (await pool.each("takeLargeGroups")).flat().map((label) => [label, groups.detach(label)]);
  function* writeLarge(out: RowWriter): Generator<number> {
    let written = 0;
    for (const [i, [label, first]] of large.entries()) {
      out.node(table.records, label);
      for (let member = first; member !== END; member = groups.next(member)) {
        out.tab().node(table.records, member).endPart();
        if (++written % MEMBERS_PER_STEP === 0) yield i / large.length;
      }
      out.endRow();
    }
  }
  return new ThreadRows(pool, phase, (part, target) => pool.forEach(part, "writeGroups", target), writeLarge);
}

export function valuesOfTable(pool: TablePool): RowSource {
  const phase = { step: "writing values", count: Math.ceil(pool.main.table.valueChunkCount / CHUNKS_PER_TASK) };
  return new ThreadRows(pool, phase, (part, target) => pool.forEach(part, "writeValues", target));
}

export async function labelsOfTable(
  pool: TablePool,
  { outputFormat, omitRoots, output }: RunConfig,
): Promise<RowSource> {
  const phase = { ...tasksOf(pool, "writing"), isPrinting: !output };
  if (outputFormat === "groups") return listGroups(pool, phase);
  return new ThreadRows(pool, phase, (part, target) =>
    pool.forEach(part, "writeLabels", omitRoots ? "members" : "labels", target),
  );
}
