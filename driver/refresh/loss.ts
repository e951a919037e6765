// Refuses a generation that looks like the work of an input that is missing. A retired entity never comes back, even
// if its nodes do.
import { CcfError, Exit } from "../../lib/base/errors";
import { escapeControls, formatCount } from "../../lib/base/text";
import { accepts } from "../base/accept";
import { namesBetween, resolvePath } from "../base/locations";
import type { InputFile } from "../input/files";
import type { Draft, Refresh } from "./draft";
import type { Generation } from "./manifest";

/** A refresh may retire this share of the entities unasked, and this many whatever their share. */
const USUAL_SHARE = 0.1;
const USUAL_COUNT = 1000;

/** An input argument that gave the last generation files, and now gives none. */
function findEmptied({ options, sources }: Refresh, previous: Generation): string | undefined {
  const holdsAny = (input: string, files: InputFile[]): boolean => {
    const folder = resolvePath(input);
    return files.some(({ path, bytes }) => bytes > 0 && namesBetween(folder, path) !== undefined);
  };
  return options.inputs.find((input) => holdsAny(input, previous.manifest.inputs) && !holdsAny(input, sources.inputs));
}

function describeLoss(refresh: Refresh, previous: Generation, { summary, events }: Draft): string | undefined {
  const { nodes, components } = previous.summary;
  const retired = events?.retired ?? 0;
  if (retired === 0) {
    // Labels without entities come back with their input, so `--full` is confirmation enough.
    const isEmptied = nodes > 0 && summary.nodes === 0 && !refresh.options.full;
    return isEmptied ? "this refresh would leave no row" : undefined;
  }
  const loss = `this refresh would retire ${formatCount(retired)} of the state's entities for good, out of ${formatCount(components)}`;
  const emptied = findEmptied(refresh, previous);
  if (emptied !== undefined) return `${escapeControls(emptied)} has become empty, and ${loss}`;
  return summary.nodes === 0 || isUnusual(retired, components) ? loss : undefined;
}

function isUnusual(retired: number, entities: number): boolean {
  return retired > Math.max(USUAL_COUNT, USUAL_SHARE * entities);
}

/** Seeds whose nodes are spelled otherwise than the input's would all retire at once. */
function checkSeedsFound({ options }: Refresh, { events, seeded }: Draft): void {
  const retired = events?.retired ?? 0;
  if (seeded === undefined || accepts(options, "loss") || (retired < seeded && !isUnusual(retired, seeded))) return;
  const counts = `${formatCount(retired)} of the ${formatCount(seeded)} entities of --seed-ids`;
  const spelling = options.kinds === undefined ? "as the input does" : "as KIND:ID";
  const remedy = `Give the node first and spell it ${spelling} or, if the loss is meant, add --accept loss once.`;
  const cause = `${counts} have no node in the input, and would retire for good, so nothing was published`;
  throw new CcfError(Exit.checkFailed, `${cause}. ${remedy}`);
}

export function checkLoss(refresh: Refresh, draft: Draft): void {
  const { plan, options } = refresh;
  checkSeedsFound(refresh, draft);
  // The entities that retire from seeds have been judged, and are none of the last generation's.
  const judged = draft.seeded === undefined ? draft : { ...draft, events: undefined };
  const loss = plan.previous && !accepts(options, "loss") && describeLoss(refresh, plan.previous, judged);
  if (!loss) return;
  const remedy = "Bring back any input that is missing or, if the loss is meant, add --accept loss once.";
  const cause = `${loss}, so nothing was published (${plan.reason})`;
  throw new CcfError(Exit.checkFailed, `${cause}. ${remedy}`);
}
