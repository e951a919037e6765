// The options that say how a row's columns link, checked and turned into slots.
import { usageError } from "../../lib/base/errors";
import { countOf, quote } from "../../lib/base/text";
import { type IdKind, type Linking, TWO_ENDS, type WantedColumn } from "../../lib/formats/common/linking";
import { toBytes } from "../../lib/formats/text/layout";
import type { InputOptions } from "../base/input-options";
import { claimSlot, parseCountryCode, parseRecords, splitNames } from "./keys";
import { addRuleKeys } from "./rule-options";

export function parseColumns({ columns, format }: InputOptions): string[] | undefined {
  if (columns === undefined) return undefined;
  const names = splitNames(columns, ",");
  if (format === "cliques" && names.includes(""))
    throw usageError(`--columns takes names or numbers, such as a,b,c or 1,3, not ${quote(columns)}.`);
  if (format !== "cliques" && (names.length !== 2 || names.includes(""))) {
    const more = names.length === 2 ? "" : " To link the IDs of any number of columns, add --format cliques.";
    throw usageError(`--columns takes two names or numbers, such as src,dst or 1,3, not ${quote(columns)}.${more}`);
  }
  return names;
}

function checkKind(kind: string): string {
  if (/^[^:@\x00-\x1f\x7f][^:\x00-\x1f\x7f]*$/.test(kind)) return kind;
  throw usageError(`a kind is a word without a colon, or @COLUMN, not ${quote(toBytes(kind))}.`);
}

function addKinds(linking: Linking, text: string): Linking {
  const { idSlots } = linking;
  const columns = [...linking.columns];
  const given = splitNames(text, ",");
  if (given.length !== idSlots) {
    const count = countOf(idSlots, "kind");
    throw usageError(
      `--kinds takes ${count}, one for each ID column, such as shop,crm or @kind_l,@kind_r, not ${quote(text)}.`,
    );
  }
  const kinds = given.map(
    (kind: string): IdKind =>
      /^@./.test(kind) ? claimSlot(columns, kind.slice(1), "--kinds", idSlots) : checkKind(kind),
  );
  return { ...linking, columns, kinds };
}

/** For records: the kind of each input, unless there are none or each row has its own. */
export function parseInputKinds({ id, kinds }: InputOptions): string[] | undefined {
  if (id === undefined || kinds === undefined) return undefined;
  const given = splitNames(kinds, ",");
  if (!given.some((kind: string): boolean => /^@./.test(kind))) return given.map(checkKind);
  if (given.length === 1) return undefined;
  throw usageError(`with --id, --kinds takes a word for each input, or one @COLUMN for all, not ${quote(kinds)}.`);
}

function addRecordKinds(linking: Linking, options: InputOptions): Linking {
  if (options.kinds === undefined) return linking;
  if (parseInputKinds(options)) return { ...linking, kinds: [] };
  const column: WantedColumn = { name: splitNames(options.kinds, ",")[0].slice(1), option: "--kinds" };
  return { ...linking, columns: [...linking.columns, column], kinds: [linking.columns.length] };
}

/** Undefined if rows are plain edges, or cliques of all their cells. */
export function parseLinking(options: InputOptions): Linking | undefined {
  const { format, kinds } = options;
  if (options.id !== undefined || options.linkOn !== undefined) {
    const { linking } = addRuleKeys(parseRecords(options), options);
    if (options.countryCode !== undefined) linking.countryCode = parseCountryCode(options.countryCode, linking.keys);
    return addRecordKinds(linking, options);
  }
  if (options.countryCode !== undefined || options.listSep !== undefined) {
    const flag = options.listSep === undefined ? "--country-code" : "--list-sep";
    throw usageError(
      `${flag} says how to read the values of keys, so it needs --id and --link-on. IDs are never rewritten.`,
    );
  }
  const columns = parseColumns(options)?.map((name: string): WantedColumn => ({ name, option: "--columns" }));
  const isCliques = format === "cliques" && columns !== undefined;
  const linking: Linking = isCliques
    ? { mode: "cliques", columns, idSlots: columns.length }
    : { ...TWO_ENDS, columns: columns ?? TWO_ENDS.columns };
  if (kinds === undefined) return isCliques ? linking : undefined;
  if (format === "sif" || (format === "cliques" && !isCliques))
    throw usageError(
      `--kinds gives each ID column a kind, and --format ${format} has no columns${format === "sif" ? "" : " without --columns"}.`,
    );
  return addKinds(linking, kinds);
}
