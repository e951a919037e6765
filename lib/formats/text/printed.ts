// The lines that database shells and data frames print around a table. All text here is latin1.

/** Longer lines are no footers, and only their start shows whether they are rules. */
const MAX_LINE = 400;
/** Unicode's box-drawing characters, in UTF-8. */
const BOX_CHARACTER = /\xe2[\x94\x95][\x80-\xbf]/g;
export const BOX_BAR = "\xe2\x94\x82";
const TOP_LEFT_CORNER = "\xe2\x94\x8c";

const FOOTERS: RegExp[] = [
  /^\(\d+ rows?( affected)?\)$/,
  /^(\d[\d,]*|no) (rows?|row\(s\)|record\(s\)) +(in set|selected|affected|returned|available|produced|fetched)/i,
  /^\[\d+ rows x \d+ columns\]$/,
  /^(Empty set \(|Time taken: \d|Time: \d|Elapsed: \d|Completion time: \d|only showing top \d|ready to start consuming query)/,
  // Trino's statistics.
  /^(Query \w+, FINISHED, \d|Splits: [\d,]+ total|[\d.:]+ \[[\d.]+[KMB]? rows, )/,
  // Prompts.
  /^((mysql|SQL|sqlite|hive|spark-sql|trino|MariaDB \[[^\]]*\])>|\w+=#)( |$)/,
];

/** `3 rows` and DuckDB's `3 rows 2 columns` could be cut lines too, in a file that nothing else shows to be printed. */
const BARE_COUNT = /^(\d[\d,]*|no) (rows?|row\(s\)|record\(s\))(\.?$| +\(?\d)/i;

/** `-----+-----`, `+---+---+`, `|:--|--:|` and the like. ClickHouse writes the names into its top rule. */
export function isRule(line: string): boolean {
  const text = line.slice(0, MAX_LINE).trimStart();
  if (text.startsWith(TOP_LEFT_CORNER)) return true;
  if (!/^[-=+|:\xe2]/.test(text)) return false;
  const plain = text.replaceAll(BOX_BAR, "|").replace(BOX_CHARACTER, "--");
  return /^[-=+|:,;\s]+(\xe2[\x94\x95]?)?$/.test(plain) && /--|==|:-|\+-\+/.test(plain);
}

/** The cells of a header that is drawn unlike its rows: within the top rule, or between heavy bars. */
export function splitDrawnHeader(line: string): string[] | undefined {
  if (!/^ *\xe2\x94[\x8c\x83]/.test(line) || !/\w/.test(line)) return undefined;
  return line.split(/\xe2\x94[\x8c\xac\x90\x83]/).map((cell: string): string => cell.replace(BOX_CHARACTER, "").trim());
}

/** A count of rows, a timing or a prompt. */
export function isFooter(line: string, isPrinted: boolean): boolean {
  if (line.length > MAX_LINE || !/[ >#]/.test(line) || !/[a-zA-Z=]/.test(line)) return false;
  const text = line.replaceAll(BOX_BAR, "").trim();
  return FOOTERS.some((footer: RegExp): boolean => footer.test(text)) || (isPrinted && BARE_COUNT.test(text));
}

/** The number of rows that psql's footer states. */
export function countInFooter(footer: string): number | undefined {
  const count = /^\((\d+) rows?\)$/.exec(footer)?.[1];
  return count === undefined ? undefined : Number(count);
}

/** Whether a footer says that rows were left out. */
export function isPartial(footer: string): boolean {
  return /only showing|\d shown\)|rows x \d/.test(footer);
}

/** Whether a cell stands for rows that were left out, or ends as one that was cut to its column's width does. */
export function isElided(cell: string): boolean {
  return cell.endsWith("...") || cell.endsWith("\xe2\x80\xa6") || cell === "\xc2\xb7";
}
