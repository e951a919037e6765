// The names that options ask for, and whether a header's names may be shown.
import {
  findUsualPair,
  isIdName,
  isIndexName,
  isMeasureName,
  isUsualName,
} from "../../../lib/formats/common/column-names";
import { namesOf } from "../../../lib/formats/common/linking";
import type { InputSettings } from "./evidence";
import { isInteger, isWordy } from "./sample";

type Asking = Pick<InputSettings, "columns" | "linking" | "score">;

/** Where a name stands in a header: spelled exactly, or else in any letter case. -1 if nowhere. */
export function findName(names: string[], name: string): number {
  const exact = names.indexOf(name);
  return exact >= 0 ? exact : names.findIndex((other: string): boolean => other.toLowerCase() === name.toLowerCase());
}

export function hasAskedName(names: string[], { columns = [], linking, score }: Asking): boolean {
  const asked = [...columns, ...(linking?.columns ?? []).flatMap(namesOf), score];
  return asked.some((name) => name !== undefined && !isInteger(name) && findName(names, name) >= 0);
}

/**
 * Whether a row that is taken as a header cannot well be data, so that messages may quote its cells. That takes words
 * alone, and among them a usual pair, a name that was asked for, or as many usual names as others.
 */
export function areSurelyNames(names: string[], asking: Asking = {}): boolean {
  const usual = names.filter((name: string): boolean => isUsualName(name) || isIdName(name) || isMeasureName(name));
  return (
    names.every((name: string): boolean => isWordy(name) || isIndexName(name)) &&
    (2 * usual.length >= names.length || findUsualPair(names) !== undefined || hasAskedName(names, asking))
  );
}

/** `_c0,_c1` of Spark, `V1,V2` of R and the like, which say nothing of the columns. */
export function areDefaultNames(names: string[]): boolean {
  const [, stem, start] = /^(_c|V|X|Var|col_?|column_?|field_?|_)([01])$/i.exec(names[0] ?? "") ?? [];
  return names.length > 1 && stem !== undefined && names.every((name, i) => name === `${stem}${Number(start) + i}`);
}
