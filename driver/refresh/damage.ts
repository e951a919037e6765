// Damage that keeps a file's size, and what a refresh does about a generation that it cannot start from.
import { CcfError, Exit } from "../../lib/base/errors";
import { escapeControls } from "../../lib/base/text";
import { TABLES, type Table } from "../../lib/generation/tables";
import { childOf } from "../base/locations";
import type { Context } from "../base/log";
import { LostRecords } from "../jobs/reconcile";
import type { Store } from "../storage/store";
import { pathOfNewest } from "./entities/newest";
import { pathOfSecret } from "./entities/secret";
import { type Damaged, type Generation, readGeneration } from "./manifest";
import { withPassThreads } from "./passes/on-threads";
import { checkTable } from "./passes/read-pass";
import { generationPath, listGenerations, type StateFolder } from "./state";
import { FOLDERS, type StoredTable } from "./stored-table";
import { DamagedValues } from "./values";

/** Lists those of a generation's published tables that have a checksum. */
function listSummed({ labels, tables }: Generation): [Table, StoredTable][] {
  if (tables) return TABLES.map((name) => [name, tables[name]]);
  return labels.checksum === undefined ? [] : [["labels", labels]];
}

async function isWhole(store: Store, table: StoredTable, context: Context): Promise<boolean> {
  try {
    await withPassThreads(context, (threads) => checkTable(store, table, threads));
    return true;
  } catch (error) {
    if (error instanceof LostRecords) return false;
    throw error;
  }
}

/** Reads every table that has a checksum. */
export async function findDamage(store: Store, generation: Generation, context: Context): Promise<Damaged | undefined> {
  for (const [name, table] of listSummed(generation)) {
    if (await isWhole(store, table, context)) continue;
    const parts = name === "labels" ? "part-*" : `${FOLDERS[name]}/part-*`;
    return {
      damage: escapeControls(`${generation.path} is damaged: the rows of ${parts} do not match their checksum`),
      hasEntities: generation.tables !== undefined,
    };
  }
  return undefined;
}

/** Whether a part was written to, or copied, after the manifest. */
function wasTouched(generation: Generation): boolean {
  return listSummed(generation).some(([, { parts }]) => parts.some(({ modified }) => modified > generation.written));
}

/** A generation, or what is wrong with it. Its checksums are tested if it is below `cheapBytes`, or if a part was touched. */
export async function examineGeneration(
  store: Store,
  path: string,
  context: Context,
  cheapBytes: number = store.bytesWorthChecking,
): Promise<Generation | Damaged> {
  const found = await readGeneration(store, path);
  if ("damage" in found) return found;
  const isCheap = found.labels.bytes < cheapBytes;
  return ((isCheap || wasTouched(found)) && (await findDamage(store, found, context))) || found;
}

/** The error to report for a refresh that failed: damage to the generation that it started from, if it finds any. */
export async function blameDamage(
  state: StateFolder,
  previous: Generation | undefined,
  error: unknown,
  context: Context,
): Promise<unknown> {
  const { store } = state;
  const isMiscounted = error instanceof LostRecords;
  // To read a generation from a cluster takes long.
  if (!previous || context.signal.aborted || !(isMiscounted || store.bytesWorthChecking > 0)) return error;
  const found = await findDamage(store, previous, context).catch((): undefined => undefined);
  if (found) return found.hasEntities ? refuseDamaged(state, found, context) : refuseDamagedLabels(found);
  const values = isMiscounted && previous.values;
  return values && !(await isWhole(store, values, context)) ? new DamagedValues() : error;
}

/** Tells the user how to start over with new entities. A refresh never does that by itself. */
export function describeNewStart(state: StateFolder): string {
  const paths = escapeControls(`${state.generations}, ${pathOfNewest(state)} and ${pathOfSecret(state)}`);
  return `To give every component a new entity instead, remove ${paths}.`;
}

/** The error for the newest generation of a state without entities. */
export function refuseDamagedLabels({ damage }: Damaged): CcfError {
  const remedy = "Restore it, or add --full once, and then reload any table that is patched from _changes";
  return new CcfError(Exit.failed, `${damage}. ${remedy}.`);
}

/** The error for the newest generation of a state with entities. It names the last whole one. */
export async function refuseDamaged(state: StateFolder, { damage }: Damaged, context: Context): Promise<CcfError> {
  const cause = `${damage}. Its entities cannot be computed again, so even --full does not replace it.`;
  const [newest, ...earlier] = (await listGenerations(state)).reverse();
  const lost = [generationPath(state, newest)];
  for (const generation of earlier) {
    const found = await examineGeneration(state.store, generationPath(state, generation), context);
    if ("damage" in found || !found.tables) {
      lost.push(generationPath(state, generation));
      continue;
    }
    const move = state.store.describeMove(lost, childOf(state.path, ""));
    const remedy = `Restore it, or go on from generation ${generation}: move what came after out of the way, refresh, and reload any table that is patched from _changes.`;
    return new CcfError(Exit.failed, `${cause} ${remedy}\n  ${escapeControls(move)}`);
  }
  return new CcfError(
    Exit.failed,
    `${cause} No earlier one is left to go on from, so restore it. ${describeNewStart(state)}`,
  );
}
