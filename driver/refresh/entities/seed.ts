import type { EntitySeed } from "../../../lib/generation/entity";
import type { CensusResult } from "../../../lib/graph/census";
import { LARGEST_LISTED } from "../../base/summary";
import type { Refresh } from "../draft";
import { deriveKey } from "./secret";

/**
 * Without the key, nobody can test whether an entity was made from some ID. It follows from the state's secret, the
 * last labels and the new census, so the same state and input give the same entities on any runner. That holds too
 * for a generation that is made again, under a later number, after it was lost.
 */
export function seedEntities(refresh: Refresh, { histogram, largest }: CensusResult): EntitySeed {
  const { previous } = refresh.plan;
  const generation = previous ? previous.manifest.generation + 1 : refresh.generation;
  const ranked = largest.slice(0, LARGEST_LISTED).map(({ label, size }) => [label, size]);
  return { generation, key: deriveKey(refresh.secret, [generation, previous?.labels.checksum, histogram, ranked]) };
}
