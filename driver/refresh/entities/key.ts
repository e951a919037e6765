// What a generation's new entities are made from.
import type { EntitySettings } from "../../../lib/generation/entity";
import type { CensusResult } from "../../../lib/graph/census";
import { LARGEST_LISTED } from "../../base/summary";
import type { Refresh } from "../draft";
import { deriveKey } from "./secret";

export interface EntityRecipe {
  settings: EntitySettings;
  key: Uint8Array;
}

/**
 * Without the key, nobody can test whether an entity was made from some ID. It follows from the state's secret, the
 * last labels and the new census, so the same state and input give the same entities on any runner. That holds too
 * for a generation that is made again, under a later number, after it was lost.
 */
export function describeRecipe(refresh: Refresh, { histogram, largest }: CensusResult): EntityRecipe {
  const { previous, policy } = refresh.plan;
  const generation = previous ? previous.manifest.generation + 1 : refresh.generation;
  const ranked = largest.slice(0, LARGEST_LISTED).map(({ label, size }) => [label, size]);
  const key = deriveKey(refresh.secret, [generation, previous?.labels.checksum, histogram, ranked]);
  return { settings: { ...policy, generation }, key: new Uint8Array(Buffer.from(key, "hex")) };
}
