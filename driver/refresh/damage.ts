// Damage that keeps a file's size, and what a refresh does about a generation that it cannot start from.
import { CcfError, Exit } from "../../lib/base/errors";
import { escapeControls } from "../../lib/base/text";
import { TABLES } from "../../lib/generation/tables";
import { childOf } from "../base/locations";
import type { Context } from "../base/log";
import { LostRecords } from "../jobs/reconcile";
import type { Store } from "../storage/store";
import { pathOfNewest } from "./entities/newest";
import { type Damaged, type Generation, readGeneration } from "./manifest";
import { tallyTable } from "./passes/read-pass";
import { generationPath, listGenerations, type StateFolder } from "./state";
import { checkReading, FOLDERS } from "./stored-table";

/** Reads every table that has a checksum. */
async function findDamage(store: Store, { path, tables }: Generation, context: Context): Promise<Damaged | undefined> {
  for (const name of tables ? TABLES : []) {
    const table = (tables as NonNullable<typeof tables>)[name];
    try {
      checkReading(table, await tallyTable(store, table, context), true);
    } catch (error) {
      if (!(error instanceof LostRecords)) throw error;
      const parts = name === "labels" ? "part-*" : `${FOLDERS[name]}/part-*`;
      return {
        damage: escapeControls(`${path} is damaged: the rows of ${parts} do not match their checksum`),
        hasEntities: true,
      };
    }
  }
  return undefined;
}

/** Whether a part was written to, or copied, after the manifest. */
function wasTouched({ tables, written }: Generation): boolean {
  return Object.values(tables ?? {}).some(({ parts }) => parts.some(({ modified }) => modified > written));
}

/** A generation, or what is wrong with it. Its rows are summed if they are below `cheapBytes`, or there is cause to. */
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

/** The error to report for a refresh that failed: damage to the entities that it started from, if it finds any. */
export async function blameDamage(
  state: StateFolder,
  previous: Generation | undefined,
  error: unknown,
  context: Context,
): Promise<unknown> {
  // To read a generation from a cluster takes long.
  const isSuspect =
    previous?.tables && !context.signal.aborted && (state.store.bytesWorthChecking > 0 || error instanceof LostRecords);
  const found = isSuspect && (await findDamage(state.store, previous, context).catch((): undefined => undefined));
  return found ? refuseDamaged(state, found, context) : error;
}

/** How to give the entities up, which nothing does unasked. */
export function describeNewStart(state: StateFolder): string {
  const paths = escapeControls(`${state.generations} and ${pathOfNewest(state)}`);
  return `To give every component a new entity instead, remove ${paths}.`;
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
