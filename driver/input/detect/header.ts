// Which row, if any, names the columns, and which rows above it are a title.
import { findUsualPair, isUsualName } from "../../../lib/formats/common/column-names";
import type { Dialect } from "../../../lib/formats/text/layout";
import type { Evidence } from "./evidence";
import {
  type Candidate,
  findCommentedNames,
  findUnusualPair,
  hasAskedName,
  hasUsualNames,
  isFrameHeader,
  isRowOfTypes,
  isTextAboveNumbers,
  isTitleAboveIntegers,
  isUnderlined,
  isWordsAboveIds,
  listCandidates,
  MAX_TITLE_ROWS,
  occursIn,
  repeatsPrevious,
} from "./header-signs";
import type { SampleRow } from "./sample";
import { type Finding, type Rules, showLine, type Verdict } from "./verdict";

export interface Header {
  /** Undefined if there is only a title. */
  names?: string[];
  /** How many of the sample's rows are title and header: 0 if the names stand in a comment. */
  rows: number;
}

interface HeaderQuestion {
  rows: SampleRow[];
  candidates: Candidate[];
  dialect: Dialect;
  evidence: Evidence;
}

type HeaderTest = (candidate: Candidate, evidence: Evidence) => boolean;

/** A rule that takes the first candidate that passes. With no `why`, it says nothing. */
function firstThat(test: HeaderTest, why: string): Rules<HeaderQuestion, Header>[string] {
  return (question: HeaderQuestion): Finding<Header> | undefined => {
    const found = question.candidates.find(
      (each: Candidate): boolean =>
        (each.isBelowTitles || findUsualPair(each.names) !== undefined) && test(each, question.evidence),
    );
    return found && take(found, why, question);
  };
}

const RULES: Rules<HeaderQuestion, Header> = {
  "the header of the part before": firstThat(repeatsPrevious, ""),
  "names that were asked for": firstThat(hasAskedName, "it has the names that were asked for"),
  "a data frame's header": firstThat(isFrameHeader, "data frames write such names"),
  "usual names": firstThat(hasUsualNames, "its names are usual"),
  "an underlined row": (question) => {
    const at = question.rows.slice(0, MAX_TITLE_ROWS + 2).findIndex(isUnderlined);
    if (at < 0) return undefined;
    const isTyped = at > 0 && isRowOfTypes(question.rows[at]);
    const [found] = listCandidates(question.rows.slice(isTyped ? at - 1 : at), true);
    const isAlone = at === 0 || question.candidates.length > at - Number(isTyped) || found.row.hasRuleAbove;
    const isLastOfBox = found.row.hasRuleAbove && found.below.length === 0;
    if (!isAlone || isLastOfBox) return undefined;
    return take({ ...found, at: isTyped ? at - 1 : at }, "it is underlined", question);
  },
  "a title above integers": ({ candidates, dialect, evidence }) => {
    const found = candidates.find(isTitleAboveIntegers);
    if (!found || evidence.settings.header) return undefined;
    const value = { names: findCommentedNames(found.below, dialect, evidence), rows: found.at + 1 };
    return { value, notice: `${showLine(found.row, evidence)} is taken as a title; if it is data, give --no-header.` };
  },
  "text above numbers": (question) => {
    const found = question.candidates.findLast(
      (each) => each.isBelowTitles && isTextAboveNumbers(each, question.evidence),
    );
    if (!found) return undefined;
    const isId = found.names.slice(0, 2).some((name: string): boolean => occursIn(found.below, name));
    return take(
      found,
      "it has text above numbers",
      question,
      isId ? "one of its cells is an ID further down" : undefined,
    );
  },
  "words below a title": (question) => {
    const found = question.candidates.findLast((each) => each.at > 0 && each.isBelowTitles && isWordsAboveIds(each));
    const doubt = found?.names.every(isUsualName) ? undefined : "its names are unusual";
    return found && take(found, "it has words above IDs", question, doubt);
  },
  "names that differ by side": (question) => {
    const [found] = question.candidates;
    const sides = findUnusualPair(found, question.evidence);
    const doubt = sides && /\d/.test(sides[0]) ? "IDs may end in 1 and 2 too" : undefined;
    return sides && take(found, "two of its names differ only by side", question, doubt);
  },
  "names in a comment": ({ rows, dialect, evidence }) => {
    const names = findCommentedNames(rows, dialect, evidence);
    return names && { value: { names, rows: 0 } };
  },
  "--header": (question) => {
    if (!question.evidence.settings.header) return undefined;
    const at = Math.max(
      0,
      question.rows.findIndex(({ filled }: SampleRow): boolean => filled > 1),
    );
    return take({ ...listCandidates(question.rows.slice(at), true)[0], at }, "", question);
  },
};

/** Cliques have no columns, so only names or the option show a header. */
const CLIQUE_RULES: Rules<HeaderQuestion, Header> = {
  "--header": (question) =>
    question.evidence.settings.header ? take(question.candidates[0], "", question) : undefined,
  "the header of the part before": RULES["the header of the part before"],
  "a data frame's header": RULES["a data frame's header"],
  "usual names": RULES["usual names"],
};

export function findHeader(
  rows: SampleRow[],
  dialect: Dialect,
  evidence: Evidence,
  verdict: Verdict,
): Header | undefined {
  const { header, format } = evidence.settings;
  if (header === false || rows.length === 0) return undefined;
  const isCliques = format === "cliques";
  const candidates = listCandidates(rows, isCliques);
  return verdict.ask(isCliques ? CLIQUE_RULES : RULES, { rows, candidates, dialect, evidence });
}

function take(
  { at, row, names }: Candidate,
  why: string,
  { rows, evidence }: HeaderQuestion,
  doubt?: string,
): Finding<Header> {
  const next = rows[at + 1];
  // DuckDB prints the columns' types above its rule, and SQLite underlines a name of one letter with one dash.
  const isHeaderToo =
    next &&
    (((next.hasRuleBelow || /\d|\(|</.test(next.text)) && isRowOfTypes(next)) ||
      next.cells.every((cell) => /^[-=]?$/.test(cell)));
  const value = { names, rows: at + (isHeaderToo ? 2 : 1) };
  if (evidence.settings.header || why === "") return { value };
  const taken = `${showLine(row, evidence)} is taken as a header${at > 0 ? ", below a title" : ""}`;
  const remedy = "Give --no-header to read it as data, or --header to confirm.";
  return {
    value,
    notice: `${taken}, since ${why}; if it is data, give --no-header.`,
    doubt: doubt === undefined ? undefined : { reason: `${taken}, but ${doubt}`, remedy },
  };
}
