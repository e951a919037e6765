// Whether a file is JSON Lines, and which fields to read. It has no schema, and Spark leaves out each null, so a field
// that the first rows lack may yet come. Text is latin1.

import { Exit, InputError } from "../../../lib/base/errors";
import { findSidedPairs, isIdName } from "../../../lib/formats/common/column-names";
import { namesOf, TWO_ENDS, type WantedColumn } from "../../../lib/formats/common/linking";
import { MAX_FIELDS } from "../../../lib/formats/jsonl/fields";
import type { JsonLayout } from "../../../lib/formats/jsonl/layout";
import { type JsonSample, sampleObjects } from "../../../lib/formats/jsonl/sample";
import { nameOfWrapper } from "../../../lib/formats/jsonl/wrappers";
import { AS_JSON_LINES } from "../bytes/foreign";
import type { Detection, Evidence, InputSettings, Precedent, UnseenField } from "./evidence";
import { chooseFields, type FieldChoice, NO_SEPARATOR } from "./fields";
import { areSurelyNames, findName } from "./names";
import { refuse, show } from "./readings";
import { isInteger } from "./sample";
import { adviseOnUnknown } from "./slots";

/** Each takes one of Hadoop's 120 counters. */
const MAX_UNSEEN = 32;

export interface JsonDetection {
  detection: Omit<Detection, "layout"> & { layout: JsonLayout };
  precedent?: Precedent;
}

interface Asked {
  name: string;
  option: string;
  /** The other names of `--id`, which would have come first. */
  passedOver?: string[];
}

/** Undefined unless half of the first lines are objects, or `--format` says so. */
export function detectJsonLines(evidence: Evidence, isList: boolean): JsonDetection | undefined {
  const { head, encoding, settings, name } = evidence;
  const isDeclared = settings.format === "jsonl" && !isList;
  const sample = sampleObjects(head, encoding);
  const { rows, badLines } = sample;
  const isLikely = rows.length > 0 && rows.length >= badLines;
  if (!isLikely && !isDeclared) return undefined;
  if (rows.length === 0 && badLines > 0) refuse(evidence, "none of its first lines is a JSON object", AS_JSON_LINES);

  const previous = isList ? undefined : findSibling(sample, evidence);
  const unwrapped = sample.names.map(nameOfWrapper);
  const asked = isList ? [] : listAsked(settings, [...sample.names, ...unwrapped], previous?.names ?? []);
  const wrappers = unwrapped.filter((field: string): boolean =>
    asked.some(({ name }) => findName([field], name) === 0),
  );
  const passedOver = asked[0]?.passedOver ?? [];
  // The file before may spell a name in another case, or have its IDs in another field.
  const isInherited = (field: string): boolean =>
    sample.names.includes(field) || findName([...sample.names, ...wrappers, ...passedOver], field) < 0;
  const inherited = previous?.names?.filter(isInherited) ?? [];
  const known = [...new Set([...inherited, ...sample.names, ...wrappers])].slice(0, 2 * MAX_FIELDS);
  const lacking = asked.filter(({ name }: Asked): boolean => !isInteger(name) && findName(known, name) < 0);
  // The keys of a lone object may be IDs.
  const shownNames = rows.length > 1 || areSurelyNames(sample.names, settings) ? sample.names : [];
  const describe = (field: Asked): UnseenField["fault"] => describeUnknown(field, shownNames, name);
  if (sample.names.length > 0 && lacking.length > 0 && isHopeless(lacking, sample, settings)) {
    throw new InputError(describe(lacking[0]), Exit.usage);
  }
  const isAlone =
    !previous && evidence.isWhole && rows.length === 1 && !isList && !settings.columns && !settings.linking;
  if (isAlone) refuseDocument(sample, evidence);
  const names = [...known, ...lacking.map((field: Asked): string => field.name)];
  if (known.length === 0 && (isList || !settings.columns) && settings.linking?.mode !== "records") {
    return describeFieldless(sample, evidence);
  }

  const cells = (): string[][] => rows.map((row): string[] => names.map((field: string) => row.get(field) ?? ""));
  const isWhole = evidence.isWhole && sample.isWhole;
  const fields = { names, hasRows: rows.length > 0, sample: () => ({ rows: cells(), isWhole }) };
  const choice = chooseFields(fields, { ...evidence, previous, isList });
  const layout = describeLayout(choice, names, sample, evidence);
  if (passedOver.length > 0) layout.earlierIds = passedOver;
  const isOptional = (field: Asked): boolean =>
    settings.linking?.columns.some((column) => column.isOptional && column.name === field.name) ?? false;
  const unseenFields = layout.unseen.map((slot: number): UnseenField => {
    const field = asked.find((each: Asked): boolean => findName([layout.fields[slot]], each.name) === 0);
    const fault = describe(field ?? { name: layout.fields[slot], option: "--columns" });
    return {
      name: field?.name.toLowerCase() ?? String(slot),
      slot,
      mayCome: true,
      fault,
      isOptional: field && isOptional(field),
    };
  });
  const missed = lacking.filter((field: Asked): boolean => !isOptional(field));
  const notices =
    rows.length === 0 || missed.length === 0
      ? []
      : [`none of its first rows has the field ${missed.map(({ name }) => show(name)).join(" or ")}.`];
  const { detection } = choice;
  return {
    precedent: choice.precedent,
    detection: {
      ...detection,
      layout,
      unseenFields,
      notices: [...notices, ...detection.notices],
    },
  };
}

/** The part before, if this file may be another of its table. */
function findSibling({ names }: JsonSample, { sibling, settings }: Evidence): Precedent | undefined {
  const before = sibling?.names;
  if (!before || sibling.separator !== NO_SEPARATOR) return undefined;
  // Different tables of records share their keys' fields.
  const chosen = settings.linking?.keys ? sibling.columns.slice(0, 1) : sibling.columns;
  const hasChosen = chosen.some((column: number): boolean => names.includes(before[column]));
  return hasChosen || names.every((name: string): boolean => before.includes(name)) ? sibling : undefined;
}

/** Of the names of `--id`, the first that the file has, or else the first that the file before had. */
function chooseName(column: WantedColumn, own: string[], before: string[]): Partial<Asked> {
  const { option, choices } = column;
  const names = namesOf(column);
  if (!choices) return { name: names[0], option };
  const [at = 0] = [own, before]
    .map((fields: string[]): number => names.findIndex((name) => isInteger(name) || findName(fields, name) >= 0))
    .filter((found: number): boolean => found >= 0);
  return { name: names[at], option, passedOver: names.slice(1, at) };
}

/** The fields that options name: those of IDs first. */
function listAsked({ linking, columns = [], score }: InputSettings, own: string[], before: string[]): Asked[] {
  const linked =
    linking?.columns.map((column: WantedColumn) => chooseName(column, own, before)) ??
    columns.map((name: string): Asked => ({ name, option: "--columns" }));
  return [...linked, { name: score, option: "--score" }].filter((field): field is Asked => field.name !== undefined);
}

/** Whether the names are so far from the file's that the rest of it need not be read to refuse them. */
function isHopeless(lacking: Asked[], { names }: JsonSample, { linking = TWO_ENDS }: InputSettings): boolean {
  const ids = lacking.filter(({ option }: Asked): boolean => option === "--columns" || option === "--id");
  return lacking.length > MAX_UNSEEN || (ids.length === linking.idSlots && names.length < MAX_FIELDS / 2);
}

function describeUnknown({ name, option }: Asked, names: string[], file: string): UnseenField["fault"] {
  const known = names.length > 0 ? `. Its fields are ${names.slice(0, 20).map(show).join(", ")}` : "";
  return { file, cause: `an unknown field, ${show(name)}${known}`, remedy: adviseOnUnknown(name, option) };
}

/** A whole document on one line, as pandas and NetworkX write them, is valid JSON Lines too. */
function refuseDocument({ names, lists }: JsonSample, evidence: Evidence): void {
  if (evidence.settings.format === "jsonl" || names.length === 0) return;
  const isNested = (name: string): boolean => /\.\d+$/.test(name) || (lists.has(name) && name.includes("."));
  const hasLists = lists.size > 1 && evidence.settings.format !== "cliques";
  if (hasLists || names.some(isNested))
    refuse(evidence, "this is one JSON document, which ccf does not read", AS_JSON_LINES);
  if (names.length === 1 || findSidedPairs(names).length > 0 || names.some(isIdName)) return;
  const remedy = `${AS_JSON_LINES} Give --format jsonl to read it as one row.`;
  refuse(evidence, "it holds one object, which may be a row or may have IDs as its keys", remedy);
}

/** For a file that starts with nothing but `{}` or blank lines. A later row with a field is then a bad line. */
function describeFieldless({ rows }: JsonSample, { encoding }: Evidence): JsonDetection {
  const layout: JsonLayout = { format: "jsonl", kind: "cliques", fields: [], hasScore: false, unseen: [], encoding };
  return { detection: { layout, preamble: [], hasData: rows.length > 0, notices: [] } };
}

function describeLayout(choice: FieldChoice, names: string[], sample: JsonSample, evidence: Evidence): JsonLayout {
  const { kind, columns, scoreColumn } = choice;
  const { encoding } = evidence;
  const fields = [...columns, scoreColumn ?? []].flat().map((column: number): string => names[column]);
  const unseen = [...fields.keys()].filter((slot: number): boolean => !sample.names.includes(fields[slot]));
  return { format: "jsonl", kind, fields, hasScore: scoreColumn !== undefined, unseen, encoding };
}
