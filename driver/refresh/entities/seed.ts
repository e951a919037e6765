import type { EntitySeed } from "../../../lib/generation/entity";
import type { CensusResult } from "../../../lib/graph/census";
import { LARGEST_LISTED } from "../../base/summary";
import type { Refresh } from "../draft";

/**
 * Without the key, nobody can test whether an entity was made from some ID. It is drawn from the labels of this
 * generation and all before it, and not by chance, so that the same history gives the same entities on any runner.
 * That holds too for a generation that is made again, under a later number, after it was lost.
 */
export function seedEntities({ plan, generation }: Refresh, { histogram, largest }: CensusResult): EntitySeed {
  const manifest = plan.previous?.manifest;
  const ranked = largest.slice(0, LARGEST_LISTED).map(({ label, size }) => [label, size]);
  // Loading it would add several milliseconds to every refresh.
  const { createHash }: typeof import("node:crypto") = require("node:crypto");
  const digest = createHash("sha256").update(JSON.stringify([manifest?.entities?.key ?? "", histogram, ranked]));
  return { generation: manifest ? manifest.generation + 1 : generation, key: digest.digest("hex").slice(0, 32) };
}
