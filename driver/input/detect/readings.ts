// The one idea of detection. For each question about a file (its separator, its comments, its header, its ID columns),
// list the readings that fit. Take the only one, or refuse the file and print each reading with its flags.
import { InputError } from "../../../lib/base/errors";
import { escapeControls, quote } from "../../../lib/base/text";
import { BLANKS, toBytes } from "../../../lib/formats/text/layout";
import { shellWords } from "../../base/shell";
import type { Evidence } from "./evidence";
import type { SampleRow } from "./sample";

/** What a user can give to have a file read in one way. */
export interface Offer {
  flags: string;
  /** It follows the flags in a sentence, as "to link column 1 and column 3" does. */
  effect: string;
}

export interface Reading<Value> extends Offer {
  value: Value;
}

/** The value of the only reading. If there are several, it refuses the file, and `doubt` says what is unclear. */
export function takeOnly<Value>(readings: Reading<Value>[], doubt: string, evidence: Pick<Evidence, "name">): Value {
  return readings.length === 1 ? readings[0].value : ask(evidence, doubt, readings);
}

/** Refuses a file until the user chooses among the offers. */
export function ask(evidence: Pick<Evidence, "name">, doubt: string, offers: Offer[]): never {
  const lines = offers.map(({ flags, effect }: Offer): string => `\n  Give ${flags} ${effect}.`);
  refuse(evidence, doubt, `Say how to read it:${lines.join("")}`);
}

export function refuse({ name }: Pick<Evidence, "name">, cause: string, remedy: string): never {
  throw new InputError({ file: name, cause, remedy });
}

/** A row, for a message. Its text is never quoted, since it may hold cells that nobody asked for. */
export function showLine({ start }: SampleRow, { head }: Pick<Evidence, "head">): string {
  return `line ${head.toString("latin1", 0, start).split(/\r\n?|\n/).length}`;
}

/** A name, or a cell of a column that is read, for a message. */
export function show(text: string): string {
  return quote(toBytes(text));
}

/** Options and their values, for a message. */
export function showFlags(words: string[]): string {
  return escapeControls(shellWords(words.map((word: string): string => toBytes(word).toString())));
}

export function showSeparator(separator: string): string {
  return separator === BLANKS ? "blanks" : show(separator);
}

export function separatorFlag(separator: string): string {
  const spelled = { "\t": "\\t", "\x01": "\\001" }[separator] ?? toBytes(separator).toString();
  return `--sep ${shellWords([spelled])}`;
}

/** The flag names the columns if their names can be given back as they are, and otherwise numbers them. */
export function columnsFlag(columns: number[], names: string[] = []): string {
  const isFit = (name = ""): boolean =>
    /^(?![\d-])[ -+\--~]{1,80}$/.test(name) && names.indexOf(name) === names.lastIndexOf(name);
  const isNamed = columns.every((column: number): boolean => isFit(names[column]));
  return `--columns ${shellWords([columns.map((column) => (isNamed ? names[column] : column + 1)).join(",")])}`;
}
