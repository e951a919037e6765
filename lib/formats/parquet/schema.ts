// From the tree of a file's schema to its columns: their names, their levels, and what their values stand for.
import type { ParquetType, SchemaElement } from "hyparquet";
import { formatCount } from "../../base/text";
import { toByteString } from "../text/layout";
import { ParquetFault } from "./faults";
import type { Column, Meaning } from "./layout";

export const MAX_SCHEMA_FIELDS = 100_000;
const MAX_NESTING = 64;
const MAX_NAME_BYTES = 1024;
/** Of a decimal: 76 digits, Arrow's most, take 32 bytes. */
export const MAX_DECIMAL_BYTES = 64;
const MAX_SCALE = 150;
export const FEWER_FIELDS = "Write a file of the wanted columns alone.";

const WIDTHS: Partial<Record<ParquetType, number>> = { BOOLEAN: 1, INT32: 4, INT64: 8, INT96: 12, FLOAT: 4, DOUBLE: 8 };
const TEXT_TYPES: string[] = ["", "STRING", "UTF8", "ENUM", "JSON", "NULL"];
const SECOND_DIGITS: Record<string, number> = { MILLIS: 3, MICROS: 6, NANOS: 9 };

type Place = Pick<Column, "name" | "maxDefinition" | "maxRepetition" | "parents"> & { depth: number };

export function listColumns(elements: SchemaElement[]): Column[] {
  const columns: Column[] = [];
  let next = 1;

  /** `unnamed` counts the levels, from this one down, that only make a list or a map. */
  function visit(parent: Place, unnamed: number): void {
    const element = elements[next++];
    if (typeof element?.name !== "string") throw new Error("its schema lacks a field");
    const own = unnamed > 0 ? [] : [toByteString(element.name)];
    const place: Place = {
      name: (parent.depth > 0 ? [parent.name, ...own] : own).join(".").slice(0, MAX_NAME_BYTES),
      maxDefinition: parent.maxDefinition + Number(/^(OPTIONAL|REPEATED)$/.test(element.repetition_type ?? "")),
      maxRepetition: parent.maxRepetition + Number(element.repetition_type === "REPEATED"),
      depth: parent.depth + 1,
    };
    const isInList = own.length > 0 && parent.maxRepetition > 0;
    if (isInList) place.parents = [...(parent.parents ?? []), [parent.name, parent.maxRepetition]];
    else if (parent.parents) place.parents = parent.parents;
    if (place.depth > MAX_NESTING)
      throw new ParquetFault(`its Parquet schema is nested more than ${MAX_NESTING} deep`, FEWER_FIELDS);
    const { depth, ...levels } = place;
    if (!element.num_children && element.type) columns.push({ ...levels, ...describeType(element, element.type) });
    const below = unnamed > 1 ? unnamed - 1 : countUnnamedLevels(element, elements[next]);
    for (let child = 0; child < (element.num_children ?? 0); child++) visit(place, below);
  }

  const root: Place = { name: "", maxDefinition: 0, maxRepetition: 0, depth: 0 };
  for (let child = 0; child < (elements[0].num_children ?? 0); child++) visit(root, 0);
  if (next !== elements.length) throw new Error(`its schema has ${formatCount(elements.length - next)} stray fields`);
  return columns;
}

/** A list is `docs.list.element`, or in older files `docs.array`. A map's entries are `tags.key_value`. */
function countUnnamedLevels(group: SchemaElement, child: SchemaElement | undefined): number {
  const annotation = annotationOf(group);
  if (group.num_children !== 1 || child?.repetition_type !== "REPEATED" || !/^(LIST|MAP)/.test(annotation)) return 0;
  const isElement = child.name === "array" || child.name === `${group.name}_tuple` || annotationOf(child) === "LIST";
  return annotation === "LIST" && child.num_children === 1 && !isElement ? 2 : 1;
}

function annotationOf({ logical_type: logical, converted_type: converted }: SchemaElement): string {
  return logical?.type ?? converted ?? (logical ? "UNKNOWN" : "");
}

function describeType(element: SchemaElement, type: ParquetType): Omit<Column, keyof Place> {
  const logical = element.logical_type;
  const annotation = annotationOf(element);
  const width = type === "FIXED_LEN_BYTE_ARRAY" ? Number(element.type_length) : (WIDTHS[type] ?? 0);
  const decimal = logical?.type === "DECIMAL" ? logical : element;
  const unit = logical?.type === "TIMESTAMP" ? logical.unit : annotation.replace("TIMESTAMP_", "");
  const isUnsigned = logical?.type === "INTEGER" ? logical.isSigned === false : annotation.startsWith("UINT");
  const meaning = findMeaning(type, annotation, width, isUnsigned);
  const scale = meaning === "decimal" ? (decimal.scale ?? 0) : meaning === "timestamp" ? (SECOND_DIGITS[unit] ?? 9) : 0;
  const isSound =
    Number.isInteger(scale) &&
    scale >= 0 &&
    scale <= MAX_SCALE &&
    (width > 0 || type === "BYTE_ARRAY") &&
    width % 1 === 0;
  const precision = Number(decimal.precision);
  return {
    type,
    width,
    meaning: isSound ? meaning : "other",
    typeName: meaning === "decimal" ? `DECIMAL(${precision},${Number(scale)})` : annotation || type,
    scale,
    fitsInt64:
      meaning === "signed" ||
      (meaning === "unsigned" && width === 4) ||
      (meaning === "decimal" && scale === 0 && precision <= 18 && width > 0 && width <= 8),
  };
}

/** Whether a column is stored as bytes, with nothing to say that they are text. */
export function isBinary({ typeName }: Column): boolean {
  return typeName === "BYTE_ARRAY" || typeName === "FIXED_LEN_BYTE_ARRAY";
}

function findMeaning(type: ParquetType, annotation: string, width: number, isUnsigned: boolean): Meaning {
  if (type === "BOOLEAN") return "boolean";
  if (type === "INT96") return "timestamp";
  if (type === "FLOAT" || type === "DOUBLE") return "float";
  if (annotation === "DECIMAL") return width <= MAX_DECIMAL_BYTES ? "decimal" : "other";
  if (type === "INT32" || type === "INT64") {
    if (/^(|NULL|INTEGER|U?INT_\d+)$/.test(annotation)) return isUnsigned ? "unsigned" : "signed";
    if (type === "INT32") return annotation === "DATE" ? "date" : "other";
    return annotation.startsWith("TIMESTAMP") ? "timestamp" : "other";
  }
  if (annotation === "UUID") return width === 16 ? "uuid" : "other";
  return TEXT_TYPES.includes(annotation) ? "text" : "other";
}
