// `--id` and `--link-on`, and the options that go with them, checked and turned into slots.
import { usageError } from "../../lib/base/errors";
import { escapeControls, quote } from "../../lib/base/text";
import type { Key, KeyPart, Linking, WantedColumn } from "../../lib/formats/common/linking";
import { toByteString, toBytes } from "../../lib/formats/text/layout";
import { findType, TYPE_NAMES, type TypeName } from "../../lib/formats/values/types";
import { MAX_KEYS } from "../../lib/ids/value-node";
import type { InputOptions } from "../base/input-options";
import { parseSeparator } from "./separators";

const NO_TABLES: string[] = ["cliques", "sif", "mtx", "dimacs"];
const SUFFIX = new RegExp(`^(.+?) *: *(${TYPE_NAMES.join("|")})$`, "s");

/** A column of a key, with the type that its suffix gives. */
interface TypedName {
  name: string;
  given?: TypeName;
}

export function splitNames(text: string, separator: string): string[] {
  return text.split(separator).map((name: string): string => toByteString(name.trim()));
}

/** The slot of a column, which is new unless one from `first` on has that name. */
export function claimSlot(columns: WantedColumn[], name: string, option: string, first: number): number {
  const slot = columns.findIndex((column: WantedColumn, at: number): boolean => at >= first && column.name === name);
  return slot >= 0 ? slot : columns.push({ name, option }) - 1;
}

function readSuffix(text: string): TypedName {
  const [, name = text, given] = SUFFIX.exec(text) ?? [];
  return { name, given: given as TypeName | undefined };
}

/** `names` are the part's columns. `isAlone` if it is a key by itself. */
function describePart(names: TypedName[], isAlone: boolean, key: string): KeyPart {
  const [given, other] = new Set(names.flatMap(({ given }: TypedName): TypeName[] => (given ? [given] : [])));
  if (other) throw usageError(`the columns of ${quote(key)} share their values, so they take one type, not two.`);
  return {
    type: given ?? findType(names[0].name),
    placeholders: given === "exact" ? "none" : isAlone ? "all" : "noWords",
  };
}

export function parseKey(text: string, columns: WantedColumn[], option = "--link-on"): Key {
  const isCompound = text.includes("+");
  const typed = splitNames(text, isCompound ? "+" : "/").map(readSuffix);
  const names = typed.map(({ name }: TypedName): string => name);
  if (isCompound && text.includes("/")) {
    throw usageError(
      `the key ${quote(text)} has both / and +, which could be read in two ways. Give a column whose name has one of them by its number.`,
    );
  }
  if (names.includes("") || new Set(names).size < names.length)
    throw usageError(`${option} takes keys such as email,phone/mobile,name+born, and ${quote(text)} is none.`);
  const slots = names.map((name: string): number => claimSlot(columns, name, option, 0));
  const parts = isCompound ? typed.map((one) => describePart([one], false, text)) : [describePart(typed, true, text)];
  return { name: names.join(isCompound ? "+" : "/"), slots, isCompound, parts };
}

export function parseCountryCode(given: string | number, keys: Key[]): string {
  const [, code] = /^(?:\+|00)?([1-9]\d{0,2})$/.exec(String(given).trim()) ?? [];
  if (code === undefined)
    throw usageError(`--country-code takes a country's calling code, such as 44 or 1, not ${quote(String(given))}.`);
  if (!keys.some(({ parts }: Key): boolean => parts.some(({ type }: KeyPart): boolean => type === "phone")))
    throw usageError(
      "--country-code is for phone numbers, and no key is one. Give the type, as in --link-on cell:phone.",
    );
  return code;
}

/** The linking of records, as yet without their kinds, their country and the keys of rules. */
export function parseRecords(options: InputOptions): Linking {
  const { id, linkOn, columns, kinds, format, listSep } = options;
  if (id === undefined) throw usageError("--link-on needs --id, the column that names each record.");
  if (linkOn === undefined) throw usageError("--id needs --link-on, the keys whose values link records.");
  if (columns !== undefined)
    throw usageError("--id and --link-on name the columns of records, so they take no --columns.");
  if (format !== undefined && NO_TABLES.includes(format))
    throw usageError(`--id and --link-on read a table of records, which --format ${format} is not.`);
  if (id.trim() === "") throw usageError("--id takes a column's name, or its number from 1.");
  const choices = id.includes("/") ? splitNames(id, "/").filter(Boolean) : undefined;
  const wanted: WantedColumn[] = [{ name: toByteString(id.trim()), choices, option: "--id" }];
  const keys = linkOn.split(",").map((key: string): Key => parseKey(key, wanted));
  if (keys.length > MAX_KEYS) throw usageError(`--link-on takes at most ${MAX_KEYS} keys.`);
  if (new Set(keys.map(({ name }: Key): string => name)).size < keys.length)
    throw usageError("--link-on names one key twice.");
  if (kinds === undefined && keys.some(({ slots }: Key): boolean => slots.length === 1 && slots[0] === 0))
    throw usageError("the column of --id is no key by itself: a record needs no link to itself.");
  return {
    mode: "records",
    columns: wanted,
    idSlots: 1,
    keys,
    listSeparator: listSep ? parseSeparator(listSep, "--list-sep") : listSep,
  };
}

/** A key as `--link-on` takes it, with the type of every part. `types` may give others. */
export function spellKey({ name, isCompound, parts }: Key, types: string[] = parts.map(({ type }) => type)): string {
  return isCompound
    ? name
        .split("+")
        .map((part, at) => `${part}:${types[at]}`)
        .join("+")
    : `${name}:${types[0]}`;
}

/** The notice that says which type each part has got. */
export function describeTypes(keys: Key[]): string {
  const spelled = escapeControls(toBytes(keys.map((key: Key): string => spellKey(key)).join(", ")).toString());
  return `the keys are compared as ${spelled}; a suffix gives another type.`;
}
