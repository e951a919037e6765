// The input options, checked and put in the form that detection and the parsers use.

import { usageError } from "../../lib/base/errors";
import { toByteString } from "../../lib/formats/text/layout";
import { MAX_THRESHOLDS } from "../../lib/ids/pair-batch";
import { listChecked } from "../base/accept";
import type { InputOptions } from "../base/input-options";
import { resolveEncoding } from "./bytes/encodings";
import type { InputSettings } from "./detect/evidence";
import { parseColumns, parseInputKinds, parseLinking } from "./linking";
import type { ReadOptions } from "./read-options";
import { parseRules } from "./rule-options";
import { parseSeparator } from "./separators";

function checkThresholds({ thresholds, score, minScore, maxScore = Number.POSITIVE_INFINITY }: InputOptions): void {
  if (thresholds === undefined) return;
  if (score === undefined) throw usageError("--thresholds needs --score, the column that it tests.");
  if (minScore !== undefined) throw usageError("--thresholds lists values of --min-score. Give one of the two.");
  if (thresholds.length < 1 || thresholds.length > MAX_THRESHOLDS)
    throw usageError(`--thresholds takes 1 to ${MAX_THRESHOLDS} values, not ${thresholds.length}.`);
  const repeated = thresholds.find((value: number, at: number): boolean => thresholds.indexOf(value) < at);
  if (repeated !== undefined)
    throw usageError(
      `--thresholds has ${repeated} twice. Write decimals with a point, since a comma parts the values.`,
    );
  if (Math.max(...thresholds) > maxScore)
    throw usageError("a threshold is above --max-score, so no edge could link there.");
}

function checkScores({ score, minScore, maxScore, thresholds }: InputOptions): void {
  if (score !== undefined && (minScore ?? maxScore ?? thresholds) === undefined)
    throw usageError("--score needs --min-score, the least score that links, or --max-score, or --thresholds.");
  for (const [flag, limit] of Object.entries({ "--min-score": minScore, "--max-score": maxScore })) {
    if (score === undefined && limit !== undefined)
      throw usageError(`${flag} needs --score, the column that it tests.`);
    if (Number.isNaN(limit)) throw usageError(`${flag} must be a number.`);
  }
  if (minScore !== undefined && maxScore !== undefined && minScore > maxScore)
    throw usageError("--min-score is above --max-score, so no edge could link.");
}

export async function checkOptions(options: ReadOptions & { memory?: number }): Promise<InputSettings> {
  const { format, header, score, minScore, maxScore, sep, comment, encoding, columns } = options;
  const { thresholds } = options;
  checkThresholds(options);
  checkScores(options);
  if (options.maxDegree !== undefined && format === "cliques")
    throw usageError(
      "--max-degree counts a node's edges, and --format cliques has none. Give --id and --link-on for records.",
    );
  if (format === "sif" && (columns !== undefined || score !== undefined))
    throw usageError("--format sif links all the IDs of a line, so it takes neither --columns nor --score.");
  const linking = parseLinking(options);
  const rules = parseRules(options);
  const isWholeLines = format === "cliques" && !linking;
  if (isWholeLines && score !== undefined)
    throw usageError(
      "--format cliques links all the IDs of a line, so --score needs --columns, which says where they are.",
    );
  return {
    format: format === "cliques" && linking ? "edges" : format,
    linking,
    inputKinds: parseInputKinds(options),
    header,
    minScore: thresholds ? Math.min(...thresholds) : minScore,
    thresholds,
    ordersScores: rules?.bestScore !== undefined,
    maxScore,
    separator: sep === undefined ? undefined : parseSeparator(sep, "--sep"),
    quotes: options.quotes !== false && !(isWholeLines && sep !== undefined),
    trustsQuotes: options.quotes === true,
    comments: comment === undefined ? undefined : parseComments(comment),
    encoding: encoding === undefined ? undefined : await resolveEncoding(encoding),
    columns: linking?.mode === "records" ? linking.columns.map(({ name }) => name as string) : parseColumns(options),
    score: score === undefined ? undefined : toByteString(score.trim()),
    nulls: options.null?.map((marker: string): string => toByteString(marker.trim())),
    dateSorts: options.dateSorts,
    maxBadLines: options.maxBadLines ?? 0,
    checked: listChecked(options),
    memory: options.memory,
  };
}

/** Each character is a marker, but one that is repeated (`//`, `--`) is a marker as a whole. */
function parseComments(text: string): string[] {
  const characters = [...text.replace(/\s/g, "")];
  return (new Set(characters).size === 1 ? [characters.join("")] : characters).map(toByteString);
}
