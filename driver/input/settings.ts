// The input options, checked and put in the form that detection and the parsers use.
import { CcfError, Exit } from "../../lib/base/errors";
import { quote } from "../../lib/base/text";
import { toByteString } from "../../lib/formats/text/layout";
import type { InputOptions } from "../base/input-options";
import { resolveEncoding } from "./bytes/encodings";
import type { InputSettings } from "./detect/evidence";
import { parseColumns, parseLinking } from "./linking";

export type { InputSettings };

const SEPARATOR_NAMES: Record<string, string> = {
  "\\t": "\t",
  tab: "\t",
  space: " ",
  "\\s": " ",
  "\\s+": " ",
  comma: ",",
  semicolon: ";",
  pipe: "|",
  "^a": "\x01",
};

function refuse(message: string): never {
  throw new CcfError(Exit.usage, message);
}

function checkScores({ score, minScore, maxScore }: InputOptions): void {
  if (score !== undefined && minScore === undefined && maxScore === undefined)
    refuse("--score needs --min-score, the least score that links, or --max-score.");
  for (const [flag, limit] of Object.entries({ "--min-score": minScore, "--max-score": maxScore })) {
    if (score === undefined && limit !== undefined) refuse(`${flag} needs --score, the column that it tests.`);
    if (Number.isNaN(limit)) refuse(`${flag} must be a number.`);
  }
  if (minScore !== undefined && maxScore !== undefined && minScore > maxScore)
    refuse("--min-score is above --max-score, so no edge could link.");
}

export async function checkOptions(options: InputOptions & { memory?: number }): Promise<InputSettings> {
  const { format, header, score, minScore, maxScore, sep, comment, encoding, columns } = options;
  checkScores(options);
  if (format === "sif" && (columns !== undefined || score !== undefined))
    refuse("--format sif links all the IDs of a line, so it takes neither --columns nor --score.");
  const linking = parseLinking(options);
  const isWholeLines = format === "cliques" && !linking;
  if (isWholeLines && score !== undefined)
    refuse("--format cliques links all the IDs of a line, so --score needs --columns, which says where they are.");
  return {
    format: format === "cliques" && linking ? "edges" : format,
    linking,
    header,
    minScore,
    maxScore,
    separator: sep === undefined ? undefined : parseSeparator(sep),
    quotes: options.quotes !== false && !(isWholeLines && sep !== undefined),
    comments: comment === undefined ? undefined : parseComments(comment),
    encoding: encoding === undefined ? undefined : await resolveEncoding(encoding),
    columns: linking?.mode === "records" ? linking.columns.map(({ name }) => name as string) : parseColumns(options),
    score: score === undefined ? undefined : toByteString(score.trim()),
    nulls: options.null?.map((marker: string): string => toByteString(marker.trim())),
    maxBadLines: options.maxBadLines ?? 0,
    memory: options.memory,
  };
}

/** A character or a short string, by itself, by name, or as `\x01`, `\001` or `\u0001`. */
function parseSeparator(text: string): string {
  const escaped = /^\\(?:x([\da-f]{2})|u([\da-f]{4})|([0-7]{1,3}))$/i.exec(text);
  const code = escaped && (escaped[3] ? Number.parseInt(escaped[3], 8) : Number.parseInt(escaped[1] ?? escaped[2], 16));
  const named = Object.hasOwn(SEPARATOR_NAMES, text.toLowerCase()) ? SEPARATOR_NAMES[text.toLowerCase()] : text;
  const separator = code === null ? named : String.fromCharCode(code);
  if (separator === "" || /["\r\n\0]/.test(separator)) {
    refuse(`--sep cannot be ${quote(text)}. Give the text between two cells, such as , or '\\t'.`);
  }
  // Cells are trimmed, so `, ` is `,`.
  return toByteString(separator.replace(/^ +|(?<! ) +$/g, "") || " ");
}

/** Each character is a marker, but one that is repeated (`//`, `--`) is a marker as a whole. */
function parseComments(text: string): string[] {
  const characters = [...text.replace(/\s/g, "")];
  return (new Set(characters).size === 1 ? [characters.join("")] : characters).map(toByteString);
}
