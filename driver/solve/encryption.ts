// Keeps the IDs of an encryption zone encrypted while jobs work on them.
import { CcfError, Exit, messageOf } from "../../lib/base/errors";
import { escapeControls } from "../../lib/base/text";
import { accepts } from "../base/accept";
import { type RunConfig, worksBesideOutput } from "../base/config";
import { isOnHdfs, parentOf } from "../base/locations";
import type { Context } from "../base/log";
import { findZone } from "../runners/hadoop/zones";
import { openStore } from "../storage/open";

/** `advice` is a sentence without its end. */
function describeExposure(zone: string, cause: string, advice: string): CcfError {
  const place = `the input is in the encryption zone ${escapeControls(zone)}, and ${cause}`;
  return new CcfError(Exit.badInput, `${place}. ${advice}, or give --accept unencrypted.`);
}

/** The options for jobs that read the files or folders `sources`. If one is in a zone, the jobs work in one. */
export async function keepEncrypted(config: RunConfig, sources: string[], context: Context): Promise<RunConfig> {
  const zone = accepts(config, "unencrypted") ? undefined : await findZone(sources.filter(isOnHdfs), context);
  if (zone === undefined) return config;
  if (config.runner === "local") {
    const cause = "this run would keep its IDs unencrypted in local work files";
    throw describeExposure(zone, cause, "Use --runner hadoop");
  }
  const { workDir, output, ownsWorkDir } = config;
  const besideOutput = output !== undefined && worksBesideOutput(config) ? parentOf(output) : undefined;
  const parent = workDir ?? besideOutput;
  if (parent !== undefined && (await findZone([parent], context))) return { ...config, zone };
  if (workDir !== undefined && !ownsWorkDir) {
    const cause = `the jobs' files in --work-dir ${escapeControls(workDir)} would not be encrypted`;
    throw describeExposure(zone, cause, `Leave it out, give one below ${escapeControls(zone)}`);
  }
  // A work folder beside the output would have shown whether that can be written.
  if (besideOutput && !ownsWorkDir && !config.dryRun)
    await (await openStore(besideOutput, context)).probe(besideOutput);
  return { ...config, zone, workDir: zone, ownsWorkDir: false };
}

/** The error for a work folder that could not be made. Not every reader of a zone may write at its top. */
export function explainDenial(error: unknown, { zone, workDir }: RunConfig): unknown {
  if (zone === undefined || workDir !== zone || !messageOf(error).includes("Permission denied")) return error;
  const advice = "Give a --work-dir in a zone where this user may write";
  return describeExposure(zone, "the jobs cannot make their work folder there", advice);
}
