// Judges what all the parsers have found, and refuses the input with one message that lists every hazard.
import { describeFault, InputError, type InputFault } from "../../lib/base/errors";
import { countOf } from "../../lib/base/text";
import {
  ALL_HASHES,
  type Findings,
  type NumberingSample,
  type SuspectId,
  type VerdictCounts,
} from "../../lib/formats/common/findings";
import { DEFAULT_NULL_FLAGS } from "../../lib/formats/common/ids";
import { HAZARDS, ID_SIGNS } from "../../lib/formats/rules/hazards";
import type { InputSettings } from "./detect/evidence";
import { show, showFlags } from "./detect/readings";
import type { Problem } from "./problem";
import { describeRecordSamples } from "./record-hazards";

const LEAST_COMPARED_ROWS = 200;

function describeIds(found: SuspectId[], { nulls }: InputSettings): Problem[] {
  return Object.entries(ID_SIGNS).flatMap(([name, { hazard, says, remedy, valuesLike }]): Problem[] => {
    const cases = found.filter(({ sign }: SuspectId): boolean => sign === name);
    if (cases.length === 0) return [];
    const shown = cases.map(({ id }: SuspectId): string => show(id)).join(", ");
    const flags = showFlags(cases.flatMap(({ id }: SuspectId): string[] => ["--null", id]));
    const asNulls = `To read no ID there, ${nulls ? "add" : `give ${DEFAULT_NULL_FLAGS}`} ${flags}.`;
    const cause = `${cases.length > 1 ? "each of" : valuesLike ? "the value" : "the ID"} ${shown} ${says}`;
    return [{ ...cases[0], hazard, cause, remedy: remedy ?? asNulls }];
  });
}

/** A column in which a tenth of the cells are no verdicts holds something else, such as classes from 0 to 5. */
function describeVerdicts(counts: VerdictCounts): Problem[] {
  const { column, isProbability, against, inFavour, others, unreadable } = counts;
  if (against === 0 || 9 * others >= against + inFavour) return [];
  const name = /^\d+$/.test(column) ? column : show(column);
  const what = isProbability ? "is under a half" : "says that there is no match";
  const flags = showFlags(["--score", column, "--min-score", isProbability ? "0.5" : "1"]);
  const remedy =
    unreadable === 0
      ? `To link only the others, give ${flags}.`
      : `To link only the matches, write the column as 1 and 0, and give ${flags}.`;
  const cause = `column ${name} ${what} in ${countOf(against, "row")}, but every row would link`;
  return [{ ...counts, hazard: "verdicts", cause, remedy }];
}

/**
 * Whether two columns both count from about 1, and one ends far below the other, as the rows of two tables do. One
 * numbering gives that too if each pair has its smaller ID on the same side, or if the pairs are few.
 */
function describeUnevenRanges({ ranges, comparedRows = 0 }: NumberingSample): string | undefined {
  if (comparedRows < LEAST_COMPARED_ROWS) return undefined;
  const [[, firstLeast, firstMost], [, secondLeast, secondMost], [, below, above]] = ranges;
  const [lower, higher] = [Math.min(firstMost, secondMost), Math.max(firstMost, secondMost)];
  const isUneven = higher >= 2 * lower && 10 * Math.max(firstLeast, secondLeast) <= lower && below < 0 && above > 0;
  return isUneven ? `one ends at ${lower} and the other at ${higher}` : undefined;
}

/** A sample that holds every ID settles the matter. Otherwise, integers that run through the same range are enough. */
function describeNumbering(sample: NumberingSample): Problem[] {
  const { cause, kinds, clash, ranges, limit, file } = sample;
  const sorted = limit < ALL_HASHES ? ranges.toSorted((a, b): number => a[1] - b[1]) : [];
  const shared = sorted.find(([, least], at: number): boolean => at > 0 && least <= sorted[at - 1][2]);
  const byRanges = shared ? "their numbers run through the same range" : describeUnevenRanges(sample);
  const sign = clash === undefined ? byRanges : `${show(clash)} is in two`;
  if (sign === undefined) return [];
  return [
    {
      file,
      hazard: "numbering",
      cause: `${cause}, and ${sign}, but equal IDs would become one node`,
      remedy: `To keep them apart, give ${showFlags(["--kinds", kinds])}.`,
    },
  ];
}

/** Throws exit 3 if the findings show any hazard that `--accept` does not name. */
export function refuseHazards(findings: Findings | undefined, settings: InputSettings): void {
  if (!findings) return;
  const [first, ...rest] = [
    ...describeIds(findings.ids, settings),
    ...findings.numberings.flatMap(describeNumbering),
    ...findings.verdicts.flatMap(describeVerdicts),
    ...describeRecordSamples(findings.samples, settings),
  ].filter(({ hazard }: Problem): boolean => hazard === undefined || settings.checked.includes(hazard));
  if (!first) return;
  const toFault = (problem: Problem): InputFault => {
    const { file = "", line, hazard, cause, remedy } = problem;
    return { file, line, cause, remedy: hazard ? `${remedy} If ${HAZARDS[hazard]}, give --accept ${hazard}.` : remedy };
  };
  const fault = toFault(first);
  throw new InputError({ ...fault, remedy: [fault.remedy, ...rest.map(toFault).map(describeFault)].join("\n  ") });
}
