// The generation that a refresh starts from.

import { CcfError, Exit } from "../../lib/base/errors";
import { escapeControls } from "../../lib/base/text";
import type { Context } from "../base/log";
import { describeNewStart, examineGeneration, findDamage, refuseDamaged, refuseDamagedLabels } from "./damage";
import { readNewestWithEntities } from "./entities/newest";
import type { Damaged, Generation } from "./manifest";
import type { RefreshOptions } from "./options";
import type { StateFolder } from "./state";
import { generationPath } from "./state";
import { recallValues } from "./values";

export interface PreviousState {
  previous: Generation | undefined;
  /** The newest generation with entities that the state has on record, even if that is gone. */
  recorded: number | undefined;
}

async function openNewest(
  state: StateFolder,
  newest: number,
  options: RefreshOptions,
  context: Context,
): Promise<Generation | Damaged> {
  const found = await examineGeneration(state.store, generationPath(state, newest), context);
  if ("damage" in found) return found;
  if (!options.full) return { ...found, values: await recallValues(state.store, found) };
  // `--full` does without damaged labels that have no entities, so it must know before it starts.
  return (!found.tables && (await findDamage(state.store, found, context))) || found;
}

/** If the newest generation is damaged, `_changes` cannot start from it, which only the user may accept. */
export async function readPast(
  state: StateFolder,
  newest: number | undefined,
  options: RefreshOptions,
  context: Context,
): Promise<PreviousState> {
  const [found, recorded] = await Promise.all([
    newest === undefined ? undefined : openNewest(state, newest, options, context),
    readNewestWithEntities(state),
  ]);
  if (found && "damage" in found) {
    if (found.hasEntities || recorded !== undefined) throw await refuseDamaged(state, found, context);
    if (!options.full) throw refuseDamagedLabels(found);
    context.log.warn(`${found.damage}. So the new _changes lists every node as added: reload what is patched from it.`);
    return { previous: undefined, recorded };
  }
  if (recorded !== undefined && !found?.tables) {
    const what = found ? `its newest generation, ${newest}, has none` : "it has no generation";
    const cause = `${escapeControls(state.path)} had entities, but ${what}. They cannot be computed again`;
    throw new CcfError(
      Exit.failed,
      `${cause}, so restore the newest generation that had them. ${describeNewStart(state)}`,
    );
  }
  if (recorded !== undefined && recorded > (newest ?? 0)) {
    const cause = `generation ${recorded} is gone, so the entities go on from generation ${newest}`;
    context.log.warn(`${cause}. Reload any table that was patched from a later one.`);
  }
  return { previous: found, recorded };
}
