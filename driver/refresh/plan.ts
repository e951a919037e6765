// Decides how much a refresh has to do, and says why.
import { CcfError, Exit } from "../../lib/base/errors";
import { countOf } from "../../lib/base/text";
import { findSplittingFlag } from "../../lib/features/plan";
import { findSuspects } from "../../lib/formats/common/suspects";
import { COMPARISON_VERSION } from "../../lib/formats/values/types";
import { type EntityPolicy, USUAL_MARK } from "../../lib/generation/entity";
import { listChecked } from "../base/accept";
import { flagOf } from "../base/input-options";
import { type Context, silence } from "../base/log";
import { canSkipKnown } from "../input/known";
import { parseInputKinds, parseLinking } from "../input/linking";
import type { Precedents } from "../input/read-options";
import { hasSeveralPlaces } from "../input/tables";
import type { Generation, Manifest } from "./manifest";
import { keepsValues, type RefreshOptions } from "./options";
import type { PreviousState } from "./previous";
import { findDifference, type LabellingOptions, loadPrecedents, pickLabelOptions, type Sources } from "./sources";

/** `precedents` and `dateSorts` have those of the known files, and the reader adds the others.  */
export type RefreshPlan = {
  reason: string;
  precedents: Precedents;
  dateSorts: Set<string>;
  hasEntities: boolean;
  policy: EntityPolicy;
} & (
  | { mode: "full"; previous: Generation | undefined }
  | { mode: "incremental"; previous: Generation; known: string[] }
  | { mode: "unchanged"; previous: Generation }
);

function findChangedOption(before: LabellingOptions, after: LabellingOptions): string | undefined {
  const names = Object.keys({ ...before, ...after }) as (keyof LabellingOptions)[];
  // --strict changes no label, but the files that were read without it have yet to pass it.
  const name = names.find((option) =>
    option === "strict"
      ? after.strict && !before.strict
      : JSON.stringify(before[option]) !== JSON.stringify(after[option]),
  );
  return name && `${flagOf(name)} has changed`;
}

/** A state of an earlier format stores none, and has the usual one. */
function recallPolicy(generation: Generation | undefined): EntityPolicy {
  const { mark = USUAL_MARK, inherit = "largest" } = generation?.manifest.entities ?? {};
  return { mark, inherit };
}

/** Why the same input needs another generation. */
function findOtherCause(
  { previous, recorded = 0 }: PreviousState,
  hasEntities: boolean,
  { inherit }: EntityPolicy,
): string | undefined {
  if (hasEntities && !previous?.tables) return "--lasting-ids is new";
  if (inherit !== recallPolicy(previous).inherit) return "--inherit has changed";
  return recorded > (previous?.manifest.generation ?? 0) ? `generation ${recorded} is gone` : undefined;
}

/** Whether a new file's ID could be an old file's of another numbering. It looks only at IDs that are counted up. */
function mayMixNumberings(
  { precedents = [], largest = [] }: Manifest,
  { inputs }: Sources,
  options: RefreshOptions,
): boolean {
  const question = { hasScore: true, checked: listChecked(options), linking: parseLinking(options) };
  if (options.kinds !== undefined || !question.checked.includes("numbering")) return false;
  const hasTables = options.id !== undefined && hasSeveralPlaces(inputs);
  const isSuspect = precedents.some(({ precedent }): boolean => {
    const found = precedent?.names && findSuspects({ ...question, names: precedent.names, columns: precedent.columns });
    // Names such as `id1,id2` and `source` are too usual to cost a recompute, so each batch of them is judged by itself.
    return found?.source?.isSure === true || (found?.numbering !== undefined && found.numbering.owners !== "ranges");
  });
  return (hasTables || isSuspect) && largest.some(([label]): boolean => /^\D{0,8}\d{1,9}$/.test(label));
}

/** With a kind for each input, whether a known file now belongs to another. */
function hasMovedFile(before: Sources, after: Sources, options: RefreshOptions): boolean {
  const kinds = parseInputKinds(options);
  const inputs = new Map(after.inputs.map(({ path, input = 0 }) => [path, input]));
  return (
    kinds !== undefined && before.inputs.some(({ path, input = 0 }) => kinds[input] !== kinds[inputs.get(path) ?? 0])
  );
}

export const VALUES_DAMAGED = "the last generation's _values are damaged or rewritten";

export function planFull(
  { previous, hasEntities, policy }: Pick<RefreshPlan, "previous" | "hasEntities" | "policy">,
  reason: string,
): RefreshPlan {
  const withoutValues = previous && { ...previous, values: undefined };
  return {
    mode: "full",
    reason,
    previous: withoutValues,
    hasEntities,
    policy,
    precedents: new Map(),
    dateSorts: new Set(),
  };
}

export async function planRefresh(
  past: PreviousState,
  sources: Sources,
  options: RefreshOptions,
  context: Context,
): Promise<RefreshPlan> {
  const { previous } = past;
  const { lastingIds, seedIds, inherit } = options;
  const hasEntities = lastingIds === true || (seedIds ?? inherit ?? previous?.tables) !== undefined;
  const policy: EntityPolicy = { ...recallPolicy(previous), ...(inherit && { inherit }) };
  const full = (reason: string): RefreshPlan => planFull({ previous, hasEntities, policy }, reason);
  if (options.full) return full("--full was given");
  if (previous === undefined) return full("there is no generation yet");
  const { manifest } = previous;
  if (sources.inputs.length === 0 && manifest.inputs.length > 0) {
    const cause = "every input file is gone, as when a disk is not mounted, so nothing was published";
    const flags = previous.tables ? "--full --accept loss" : "--full";
    throw new CcfError(Exit.badInput, `${cause}. If that is meant, add ${flags} once.`);
  }
  const change = findChangedOption(manifest.options, pickLabelOptions(options)) ?? findDifference(manifest, sources);
  if (change !== undefined) return full(change);
  if (options.linkOn !== undefined && manifest.comparison?.version !== COMPARISON_VERSION)
    return full(`an earlier release compared the keys' values ${manifest.comparison ? "otherwise" : "byte for byte"}`);
  if (hasMovedFile(manifest, sources, options)) return full("a file has another kind");
  const dropped = listChecked(options).find((hazard): boolean => manifest.checked?.includes(hazard) === false);
  if (dropped) return full(`the files were read under --accept ${dropped}`);

  const known = manifest.inputs.map((file) => file.path);
  const isKnown = new Set(known);
  const kept = sources.inputs.map((file) => file.path).filter((path) => isKnown.has(path));
  // A file may take its layout from the one before it.
  if (kept.join("\0") !== known.join("\0")) return full("the files come in another order");
  const added = sources.inputs.length - known.length;
  const precedents = loadPrecedents(manifest.precedents ?? [], manifest);
  const dateSorts = new Set(manifest.comparison?.dateSorts);
  const reason = added > 0 ? countOf(added, "new file") : findOtherCause(past, hasEntities, policy);
  if (reason === undefined)
    return { mode: "unchanged", reason: "the input is the same", previous, precedents, dateSorts, hasEntities, policy };
  const splitting = findSplittingFlag(options);
  if (splitting === "--details" || splitting === "--together") return full(`${splitting} needs all the links`);
  if (splitting) return full(`under ${splitting}, a new row may split a component`);
  // Damage to rows without a checksum would pass into every later generation.
  if (previous.labels.checksum === undefined || (manifest.values && manifest.values.checksum === undefined)) {
    return full(`the last generation has format ${manifest.formatVersion}, which lacks a checksum`);
  }
  if (!manifest.checked && listChecked(options).length > 0)
    return full("an earlier release read the files, and did not look for hazards");
  if (mayMixNumberings(manifest, sources, options))
    return full(
      "the IDs may have two numberings, which only all files together show; give --kinds or --accept numbering",
    );
  if (keepsValues(options) && !previous.values) return full(VALUES_DAMAGED);
  if (!(await canSkipKnown(sources.inputs, { ...options, known, precedents }, silence(context)))) {
    return full("a new file changes how an old one is read");
  }
  return { mode: "incremental", reason, previous, known, precedents, dateSorts, hasEntities, policy };
}

export function describePlan({ mode, reason }: RefreshPlan): string {
  const action = { full: "recomputing all", incremental: "adding to the last labels", unchanged: "nothing to do" };
  return `${action[mode]}: ${reason}.`;
}
