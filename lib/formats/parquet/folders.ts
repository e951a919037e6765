// Hive, Spark and their like leave a column out of a table's files, and name each folder by its value: `day=2024-05-17`.
import { toByteString } from "../text/layout";
import type { Column } from "./layout";

const NULL_VALUE = "__HIVE_DEFAULT_PARTITION__";

function decodePercents(text: string): string {
  return text.replace(/%([\da-f]{2})/gi, (_, hex: string): string => String.fromCharCode(Number.parseInt(hex, 16)));
}

/** The columns that the folders of a path give, unless the file has them. Of two of one name, the inner counts. */
export function listFolderColumns(path: string, stored: Column[]): Column[] {
  const columns = new Map<string, Column>();
  for (const folder of toByteString(path).split("/").slice(0, -1)) {
    const [, name, value] = /^([^=]+)=(.*)$/s.exec(folder)?.map(decodePercents) ?? [];
    if (name === undefined || stored.some((column: Column): boolean => column.name === name)) continue;
    columns.set(name, {
      name,
      type: "BYTE_ARRAY",
      width: 0,
      meaning: "text",
      typeName: "STRING",
      scale: 0,
      fitsInt64: false,
      maxDefinition: 0,
      maxRepetition: 0,
      constant: value === NULL_VALUE ? null : value,
    });
  }
  return [...columns.values()];
}
