// The options that say how a row's columns link, checked and turned into slots.
import { usageError } from "../../lib/base/errors";
import { countOf, quote } from "../../lib/base/text";
import { type IdKind, type Key, type Linking, TWO_ENDS, type WantedColumn } from "../../lib/formats/common/linking";
import { toByteString, toBytes } from "../../lib/formats/text/layout";
import { MAX_KEYS } from "../../lib/ids/value-node";
import type { InputOptions } from "../base/input-options";

const NO_TABLES: string[] = ["cliques", "sif", "mtx", "dimacs"];

function splitNames(text: string, separator: string): string[] {
  return text.split(separator).map((name: string): string => toByteString(name.trim()));
}

/** The slot of a column, which is new unless one from `first` on has that name. */
function claimSlot(columns: WantedColumn[], name: string, option: string, first: number): number {
  const slot = columns.findIndex((column: WantedColumn, at: number): boolean => at >= first && column.name === name);
  return slot >= 0 ? slot : columns.push({ name, option }) - 1;
}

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
  const kinds = given.map((kind: string): IdKind => {
    if (/^@./.test(kind)) return claimSlot(columns, kind.slice(1), "--kinds", idSlots);
    if (/^[^:@\x00-\x1f\x7f][^:\x00-\x1f\x7f]*$/.test(kind)) return kind;
    throw usageError(`a kind is a word without a colon, or @COLUMN, not ${quote(toBytes(kind))}.`);
  });
  return { ...linking, columns, kinds };
}

function parseKey(text: string, columns: WantedColumn[]): Key {
  const isCompound = text.includes("+");
  const names = splitNames(text, isCompound ? "+" : "/");
  if (isCompound && text.includes("/")) {
    throw usageError(
      `the key ${quote(text)} has both / and +, which could be read in two ways. Give a column whose name has one of them by its number.`,
    );
  }
  if (names.includes("") || new Set(names).size < names.length)
    throw usageError(`--link-on takes keys such as email,phone/mobile,name+born, and ${quote(text)} is none.`);
  const slots = names.map((name: string): number => claimSlot(columns, name, "--link-on", 0));
  if (!isCompound && slots.length === 1 && slots[0] === 0)
    throw usageError("the column of --id is no key by itself: a record needs no link to itself.");
  return { name: names.join(isCompound ? "+" : "/"), slots, isCompound };
}

function parseRecords({ id, linkOn, columns, kinds, format }: InputOptions): Linking {
  if (id === undefined) throw usageError("--link-on needs --id, the column that names each record.");
  if (linkOn === undefined) throw usageError("--id needs --link-on, the keys whose values link records.");
  if (columns !== undefined)
    throw usageError("--id and --link-on name the columns of records, so they take no --columns.");
  if (kinds !== undefined) throw usageError("--kinds keeps two ID columns apart, and with --id there is only one.");
  if (format !== undefined && NO_TABLES.includes(format))
    throw usageError(`--id and --link-on read a table of records, which --format ${format} is not.`);
  if (id.trim() === "") throw usageError("--id takes a column's name, or its number from 1.");
  const wanted: WantedColumn[] = [{ name: toByteString(id.trim()), option: "--id" }];
  const keys = linkOn.split(",").map((key: string): Key => parseKey(key, wanted));
  if (keys.length > MAX_KEYS) throw usageError(`--link-on takes at most ${MAX_KEYS} keys.`);
  if (new Set(keys.map(({ name }: Key): string => name)).size < keys.length)
    throw usageError("--link-on names one key twice.");
  return { mode: "records", columns: wanted, idSlots: 1, keys };
}

/** Undefined if rows are plain edges, or cliques of all their cells. */
export function parseLinking(options: InputOptions): Linking | undefined {
  const { format, kinds } = options;
  if (options.id !== undefined || options.linkOn !== undefined) return parseRecords(options);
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
