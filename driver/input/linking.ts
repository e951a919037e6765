// The options that say how a row's columns link, checked and turned into slots.
import { CcfError, Exit } from "../../lib/base/errors";
import { quote } from "../../lib/base/text";
import type { Linking } from "../../lib/formats/common/linking";
import { toByteString } from "../../lib/formats/text/layout";
import type { InputOptions } from "../base/input-options";

function refuse(message: string): never {
  throw new CcfError(Exit.usage, message);
}

function splitNames(text: string, separator: string): string[] {
  return text.split(separator).map((name: string): string => toByteString(name.trim()));
}

export function parseColumns({ columns, format }: InputOptions): string[] | undefined {
  if (columns === undefined) return undefined;
  const names = splitNames(columns, ",");
  if (format === "cliques" && names.includes(""))
    refuse(`--columns takes names or numbers, such as a,b,c or 1,3, not ${quote(columns)}.`);
  if (format !== "cliques" && (names.length !== 2 || names.includes(""))) {
    const more = names.length === 2 ? "" : " To link the IDs of any number of columns, add --format cliques.";
    refuse(`--columns takes two names or numbers, such as src,dst or 1,3, not ${quote(columns)}.${more}`);
  }
  return names;
}

/** Undefined if rows are plain edges, or cliques of all their cells. */
export function parseLinking(options: InputOptions): Linking | undefined {
  const names = parseColumns(options);
  if (options.format !== "cliques" || names === undefined) return undefined;
  return { mode: "cliques", columns: names.map((name) => ({ name, option: "--columns" })), idSlots: names.length };
}
