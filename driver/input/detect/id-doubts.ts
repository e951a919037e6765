// Signs, in a file's first rows, that its IDs are not what its owner means.
import { findUsualPair } from "../../../lib/formats/common/column-names";
import type { Layout } from "../../../lib/formats/text/layout";
import { cellsOf, isInteger, type SampleRow } from "./sample";
import { type Doubt, show } from "./verdict";

const AS_TEXT = "Export the column as text.";
const AS_LIST = "If it is a list, use one separator throughout and give --format cliques.";
const AS_PRINTED = "Export the table instead of printing it.";
const NORMALIZE = "Spell the IDs in one way throughout.";

type OddId = [id: string, what: string, remedy: string];

/** Only the first that fits is said. Four groups with points between them are an IP address. */
const ODD_IDS: [pattern: RegExp, what: string, remedy: string][] = [
  [
    /^[1-9]\d{0,2}((,\d{3})+|(\.\d{3}){1,2}|(('|\xc2\xa0|\xe2\x80[\xaf\x99])\d{3})+)$/,
    "looks like a number with thousands separators, and is not the same node as that number without them",
    AS_TEXT,
  ],
  [/^\d+(, ?\d+)+$/, "is read as one ID", AS_LIST],
  [/^[[{] ?['"\d][^,]*,.*[\]}]$/, "is read as one ID", "If it is a list, write one row for each of its elements."],
  [/^[^\s:]+:$/, "keeps its colon", "For an adjacency list, take the colons out and give --format cliques."],
  [/^\d+\.$/, "ends in a point, as a row's number or a float does", AS_PRINTED],
  [/\xe2[\x94\x95]/, "holds a piece of a table's border", AS_PRINTED],
  [/^=".*"$/, "is a spreadsheet's formula, and is read as it stands", AS_TEXT],
  [/^\d+ +#|^\S+ +# /, "is read with its comment", "Move the comment, since only whole lines are comments."],
  [
    /[a-z]\xcc[\x80-\xa8]/i,
    "has an accent as a character of its own (NFD), and is not the same node as its usual spelling",
    NORMALIZE,
  ],
  [
    /\xc2\xa0|\xe2\x80\x8b/,
    "holds a no-break or zero-width space, and is not the same node as the ID that it looks like",
    NORMALIZE,
  ],
  [/^(\xef\xbc[\x90-\x99])+$/, "has full-width digits, and is not the same node as that number", NORMALIZE],
];

/** Takes the rows below the header. */
export function findIdDoubts(rows: SampleRow[], { columns }: Layout): Doubt[] {
  const ids = ([] as string[]).concat(...columns.map((column: number): string[] => cellsOf(rows, column)));
  const odd = /[^\w@-]/.test(ids.join(""))
    ? (findOddId(ids) ?? findList(ids) ?? findKeys(rows[0], columns))
    : undefined;
  return [odd, findCutId(ids)].flatMap((found: OddId | undefined): Doubt[] =>
    found ? [{ reason: `the ID ${show(found[0])} ${found[1]}`, remedy: found[2] }] : [],
  );
}

function findOddId(ids: string[]): OddId | undefined {
  const texts = ids.filter((id: string): boolean => /[^\w@-]/.test(id));
  for (const [pattern, what, remedy] of ODD_IDS) {
    const id = texts.find((text: string): boolean => pattern.test(text));
    if (id !== undefined) return [id, what, remedy];
  }
  return undefined;
}

/** A cell with a part that is an ID by itself. A telephone number has parts too, but they are no IDs. */
function findList(ids: string[]): OddId | undefined {
  const lists = ids.filter((id: string): boolean => /^[^\s,;|]+([,;|][^\s,;|]+)+$|^\d+( \d+)+$/.test(id));
  const all = new Set(lists.length > 0 ? ids : []);
  const list = lists.find((text: string): boolean => text.split(/[ ,;|]/).some((id) => all.has(id)));
  return list === undefined ? undefined : [list, "is read as one ID", AS_LIST];
}

/** `src=1 dst=2`, as logs have it. */
function findKeys(row: SampleRow | undefined, columns: number[]): OddId | undefined {
  const ids = columns.map((column: number): string => row?.cells[column] ?? "");
  const keys = ids.flatMap((id: string): string[] => /^(\w+)[=:]/.exec(id)?.slice(1) ?? []);
  const remedy = "Take the keys out, since they make two nodes of one.";
  return keys.length === 2 && findUsualPair(keys) ? [ids[0], "is read with its key", remedy] : undefined;
}

function findCutId(ids: string[]): OddId | undefined {
  const long = [...new Set(ids.filter((id: string): boolean => id.length > 15 && isInteger(id)))];
  if (long.length < 3 || !long.every((id: string): boolean => /^\d{15}0+$/.test(id))) return undefined;
  return [long[0], "looks cut to a spreadsheet's 15 digits, which can join different IDs", AS_TEXT];
}
