import { usageError } from "../../lib/base/errors";
import type { InheritRule } from "../../lib/generation/inherit";
import { makeConfig } from "../base/config";
import { type Context, silence } from "../base/log";
import type { RunOptions } from "../base/run-options";

/** The arguments of `ccf refresh`. */
export interface RefreshOptions extends Omit<RunOptions, "output" | "overwrite"> {
  state: string;
  keep?: number;
  full?: boolean;
  lastingIds?: boolean;
  /** Either of these two turns `lastingIds` on. */
  seedIds?: string;
  inherit?: InheritRule;
}

export const DEFAULT_KEEP = 3;

/** Later batches and `lookup --key` need the values of keys. */
export function keepsValues({ linkOn }: RefreshOptions): boolean {
  return linkOn !== undefined;
}

export function checkRefreshOptions(options: RefreshOptions, context: Context): void {
  if ((options.writeAs ?? "tsv") !== "tsv") {
    const remedy = `Convert one with: ccf export STATE --write-as ${options.writeAs}`;
    throw usageError(`refresh cannot take --write-as, as a generation is always TSV. ${remedy}`);
  }
  if (options.seedIds === "") throw usageError("--seed-ids is empty. Give it a file.");
  if (options.thresholds) {
    const remedy = "Choose one with ccf run, and give it as --min-score.";
    throw usageError(`refresh cannot take --thresholds, as a generation has one label a node. ${remedy}`);
  }
  if (options.labelBy !== undefined) {
    const remedy = "For an ID that stays with its component, give --lasting-ids.";
    throw usageError(`refresh cannot take --label-by, as a generation's label is always the smallest ID. ${remedy}`);
  }
  const { omitRoots, outputFormat } = makeConfig(options, silence(context).log);
  const flag = omitRoots ? "--omit-roots" : outputFormat === "groups" ? "--output-format groups" : undefined;
  if (flag === undefined) return;
  const cause = `refresh cannot take ${flag}, as each generation starts from every label of the one before`;
  throw usageError(`${cause}. For that form, give the generation to ccf run as its input.`);
}
