// Chooses the engine of a run.
import type { RunConfig } from "../base/config";
import type { Context } from "../base/log";
import type { PriorLabels } from "../labels/prior";
import type { RunEngine } from "./engine";
import { JobEngine } from "./job-engine";
import { openChain } from "./open-chain";
import { ThreadEngine } from "./thread-engine";

export async function openEngine(config: RunConfig, context: Context, prior: PriorLabels = {}): Promise<RunEngine> {
  if (config.runner === "local") return ThreadEngine.open(config, context, prior);
  return new JobEngine(await openChain(config, context, prior), prior);
}
