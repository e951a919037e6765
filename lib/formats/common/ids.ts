// What makes an ID null, invalid or suspect, in any format. IDs are latin1 strings of their UTF-8 bytes.
import { formatCount } from "../../base/text";
import { MAX_ID_BYTES } from "../../ids/order";
import type { Fault } from "./report";

export const DEFAULT_NULLS: string[] = ["", "\\N", "NULL", "null"];

/** Other tools' markers of a missing value. They can be real IDs, so they are a hazard, and no nulls. */
export const NULL_LIKE: string[] = [
  ..."NA N/A n/a <NA> NaN nan NaT None none NONE Null (null) <null> [NULL] nil <nil> undefined (blank) - ?".split(" "),
  ..."#N/A #REF! #VALUE! #DIV/0! #NAME? #NUM! #NULL!".split(" "),
  "[object Object]",
  "00000000-0000-0000-0000-000000000000",
  "00000000000000000000000000000000",
];

/** What matchers write for a record that has no partner. */
const NO_PARTNER: string[] = [
  ..."NO_MATCH :NO_MATCH NOMATCH NoMatch noMatch nomatch no_match UNMATCHED unmatched NOT_FOUND not_found".split(" "),
  ...["NO MATCH", "No Match", "No match", "no match", "Not Found", "Not found", "not found", "sssom:NoTermFound"],
];

/** What keeps the default markers when `--null` names another. */
export const DEFAULT_NULL_FLAGS = "--null '' --null '\\N' --null NULL --null null";

/** All that marks a missing ID, for one tool or another. */
export function listMarkers(): string[] {
  return [...DEFAULT_NULLS, ...NULL_LIKE, ...NO_PARTNER];
}

/** The markers that are hazards. Whoever gives `--null` only some default markers has said that the others are IDs. */
export function listSuspectNulls(nulls: string[] = DEFAULT_NULLS): string[] {
  const isNarrowed = nulls.every((marker: string): boolean => DEFAULT_NULLS.includes(marker));
  return [...(isNarrowed ? [] : DEFAULT_NULLS), ...NULL_LIKE, ...NO_PARTNER].filter(
    (marker: string) => !nulls.includes(marker),
  );
}

/** No score is spelled as a marker is, so it needs no `--null`. A spreadsheet's errors are faults, though. */
export const MISSING_SCORES: string[] = [...DEFAULT_NULLS, ...NULL_LIKE.filter((marker) => !/^#.*[!?]$/.test(marker))];

export const TOO_LONG: string = `an ID is longer than ${formatCount(MAX_ID_BYTES)} bytes`;

export const LOOKS_LIKE_VALUE: Fault = { cause: "a record's ID starts with the byte 0xFF" };

/** Why this cannot be an ID, if it cannot. */
export function findIdFault(id: string): string | undefined {
  if (id === "") return "an ID is empty";
  if (id.length > MAX_ID_BYTES) return TOO_LONG;
  if (!/[\x00-\x1f\x7f]/.test(id)) return undefined;
  return /[\r\n]/.test(id) ? "an ID holds a line break" : "an ID holds a control character";
}
