// Each question about a file (its separator, its header, its columns) is put to a list of named rules. The first rule
// that applies answers, and is sure or in doubt. A rule that finds the file unreadable throws exit 3.
import { InputError } from "../../../lib/base/errors";
import { quote } from "../../../lib/base/text";
import { BLANKS, toBytes } from "../../../lib/formats/text/layout";
import { shellWords } from "../../base/shell";
import type { Evidence } from "./evidence";
import type { SampleRow } from "./sample";

export interface Doubt {
  /** A clause with no full stop. */
  reason: string;
  /** Whole sentences, with the likeliest other choice ready to paste. */
  remedy: string;
}

export interface Finding<Value> {
  value: Value;
  /** The notice, for an answer that is sure and worth telling: what was taken, why, and what overrides it. */
  notice?: string;
  doubt?: Doubt;
}

export type Rules<Question, Value> = Record<string, (question: Question) => Finding<Value> | undefined>;

/** Gathers the answers about one file. */
export class Verdict {
  readonly notices: string[] = [];
  private readonly doubts: Doubt[] = [];

  /** `check` tests an answer that is sure against the data, unless it rests on an earlier one that is in doubt. */
  ask<Question, Value>(
    rules: Rules<Question, Value>,
    question: Question,
    check?: (value: Value, rule: string) => Doubt | undefined,
  ): Value | undefined {
    for (const [name, rule] of Object.entries(rules)) {
      const answer = rule(question);
      if (!answer) continue;
      const doubt = answer.doubt ?? (this.doubts.length === 0 ? check?.(answer.value, name) : undefined);
      if (doubt) this.doubts.push(doubt);
      else if (answer.notice) this.notices.push(answer.notice);
      return answer.value;
    }
    return undefined;
  }

  doubt(doubt: Doubt | undefined): void {
    if (doubt) this.doubts.push(doubt);
  }

  /** One for each doubt. `first` holds the IDs of the first row, as read. */
  listWarnings(first: string[] = []): string[] {
    if (this.doubts.length === 0) return [];
    const what = first.length === 1 ? "ID" : "pair";
    const read = first.length === 0 ? "" : ` The first ${what} is read as ${showAll(first)}.`;
    return this.doubts.map(({ reason, remedy }: Doubt): string => `${reason}.${read} ${remedy}`);
  }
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

export function showAll(cells: string[]): string {
  return cells.map(show).join(" and ");
}

export function separatorFlag(separator: string): string {
  const spelled = { "\t": "\\t", "\x01": "\\001" }[separator] ?? toBytes(separator).toString();
  return `--sep ${shellWords([spelled])}`;
}

export function showSeparator(separator: string): string {
  return separator === BLANKS ? "blanks" : show(separator);
}

/** By name where the names can be given back as they are, and otherwise by number. */
export function columnsFlag(columns: number[], names: string[] = []): string {
  const isFit = (name = ""): boolean =>
    /^(?![\d-])[ -+\--~]{1,80}$/.test(name) && names.indexOf(name) === names.lastIndexOf(name);
  const isNamed = columns.every((column: number): boolean => isFit(names[column]));
  return `--columns ${shellWords([columns.map((column) => (isNamed ? names[column] : column + 1)).join(",")])}`;
}
