// Signs, in a file's first rows, that its IDs are not what its owner means.
import { CcfError, Exit } from "../../../lib/base/errors";
import { quote } from "../../../lib/base/text";
import { findUsualPair } from "../../../lib/formats/common/column-names";
import { toBytes } from "../../../lib/formats/text/layout";
import { type Detection, type Evidence, isInteger, type SampleRow } from "./sample";

const AS_TEXT = "Export the column as text.";
const LIST = "is read as one ID. If it is a list, use one separator throughout and give --format cliques.";

/** Only the first that fits is said. Four groups with points between them are an IP address. */
const ODD_IDS: [pattern: RegExp, doubt: string][] = [
  [
    /^[1-9]\d{0,2}((,\d{3})+|(\.\d{3}){1,2}|(('|\xc2\xa0|\xe2\x80[\xaf\x99])\d{3})+)$/,
    `looks like a number with thousands separators, and is not the same node as that number without them. ${AS_TEXT}`,
  ],
  [/^\d+(, ?\d+)+$/, LIST],
  [/^\d+:$/, "keeps its colon. For an adjacency list, take the colons out and give --format cliques."],
  [/^=".*"$/, `is a spreadsheet's formula, and is read as it stands. ${AS_TEXT}`],
  [/^\d+ +#/, "is read with its comment. Only whole lines are comments."],
  [
    /[a-z]\xcc[\x80-\xa8]/i,
    "has an accent as a character of its own (NFD), and is not the same node as its usual spelling.",
  ],
  [
    /\xc2\xa0|\xe2\x80\x8b/,
    "holds a no-break or zero-width space, and is not the same node as the ID that it looks like.",
  ],
  [/^(\xef\xbc[\x90-\x99])+$/, "has full-width digits, and is not the same node as that number."],
];

/** Warnings about the rows below the header. It throws exit 3 for rows that cannot mean what they would be read as. */
export function findSuspects({ layout, names }: Detection, rows: SampleRow[], { name, settings }: Evidence): string[] {
  const show = (text: string): string => quote(toBytes(text));
  if (settings.separator === undefined && rows.length > 0 && rows.every(isTuple)) {
    const remedy = "Take the brackets out, as tr -d '()' does; if they belong to the IDs, give --sep.";
    throw new CcfError(Exit.badInput, `${name}: its rows are tuples, such as ${show(rows[0].text)}. ${remedy}`);
  }
  const ids = rows.flatMap(({ cells }: SampleRow): string[] =>
    layout.columns.map((column: number) => cells[column] ?? ""),
  );
  const warnings = [findOddId(ids), findCutId(ids)].flatMap((found) =>
    found ? `the ID ${show(found[0])} ${found[1]}` : [],
  );
  if (layout.kind !== "edges" || settings.header === false) return warnings;
  const late =
    names || ids.every(isInteger) ? [] : rows.filter(({ cells }: SampleRow) => findUsualPair(cells.slice(0, 20)));
  if (late.length === 1 && late[0] !== rows[0] && !/\d/.test(late[0].text)) {
    warnings.push(
      `${show(late[0].text)} looks like a header, but it and the rows above it are read as edges. Make it the first row.`,
    );
  }
  if (names && settings.columns?.some((column) => !isInteger(column)) && rows[0]?.filled > names.length) {
    warnings.push(
      "its rows have more cells than its header has names. If the first is a row's number, give --columns numbers.",
    );
  }
  return warnings;
}

function findOddId(ids: string[]): [id: string, doubt: string] | undefined {
  const texts = ids.filter((id: string): boolean => !isInteger(id));
  for (const [pattern, doubt] of ODD_IDS) {
    const id = texts.find((text: string): boolean => pattern.test(text));
    if (id !== undefined) return [id, doubt];
  }
  // A telephone number has spaces too, but its groups are no IDs.
  const list = texts.find((text) => /^\d+( \d+)+$/.test(text) && text.split(" ").some((id) => ids.includes(id)));
  return list === undefined ? undefined : [list, LIST];
}

function findCutId(ids: string[]): [id: string, doubt: string] | undefined {
  const long = [...new Set(ids.filter((id: string): boolean => id.length > 15 && isInteger(id)))];
  if (long.length < 3 || !long.every((id: string): boolean => /^\d{15}0+$/.test(id))) return undefined;
  return [long[0], `looks cut to a spreadsheet's 15 digits, which can join different IDs. ${AS_TEXT}`];
}

/** `(1,2)`, as Spark's `saveAsTextFile` and Python's `print` write a pair. */
function isTuple({ cells, count }: SampleRow): boolean {
  return count > 1 && /^\([^)]*$/.test(cells[0]) && /\)[,;]?$/.test(cells.findLast(Boolean) ?? "");
}
