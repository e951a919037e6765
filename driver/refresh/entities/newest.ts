// The number of the newest generation with entities that a state ever had. It outlasts the generations, so that their
// loss is noticed, and no number stands for two.

import { childOf } from "../../base/locations";
import { formatJson } from "../../base/summary";
import { readJson, type StateFolder } from "../state";

const NAME = "entities.json";

export function pathOfNewest(state: StateFolder): string {
  return childOf(state.own, NAME);
}

/** Undefined if the state never had entities, and 0 if the number is lost. */
export async function readNewestWithEntities(state: StateFolder): Promise<number | undefined> {
  if (!(await state.store.names(state.own))?.includes(NAME)) return undefined;
  const generation = (await readJson<{ generation?: unknown }>(state.store, pathOfNewest(state)))?.generation;
  return Number.isSafeInteger(generation) ? (generation as number) : 0;
}

export async function writeNewestWithEntities(state: StateFolder, generation: number): Promise<void> {
  await state.store.replace(pathOfNewest(state), formatJson({ generation }));
}
