// Hive, Spark and their like leave a column out of a table's files, and name each folder by its value: `day=2024-05-17`.
import { isUtf8 } from "node:buffer";
import { toByteString, toBytes } from "../text/layout";

const NULL_VALUE = "__HIVE_DEFAULT_PARTITION__";

/** For each column that a file does not store, the value of all its rows. Names and values are latin1 strings of UTF-8. */
export type FolderValues = Map<string, string | null>;

/** Text that would not be UTF-8 afterwards was never escaped, and stays as it is. */
function decodePercents(text: string): string {
  const decoded = text.replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)));
  return isUtf8(toBytes(decoded)) ? decoded : text;
}

/** What the folders of a path give, or only the innermost `count` of them. Of two of one name, the inner counts. */
export function readFolderValues(path: string, count: number = path.length): FolderValues {
  const values: FolderValues = new Map();
  for (const folder of toByteString(path)
    .split("/")
    .slice(-1 - count, -1)) {
    const [, name, value] = /^([^=]+)=(.*)$/s.exec(folder)?.map(decodePercents) ?? [];
    if (name !== undefined) values.set(name, value === NULL_VALUE || value === "" ? null : value);
  }
  return values;
}
