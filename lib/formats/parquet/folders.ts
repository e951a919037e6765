// The values of `key=value` folders, and those of a Delta table's log, as columns of a Parquet file.
import type { FolderValues } from "../common/folder-values";
import { type Column, makeConstant } from "./layout";

/** A column for each of the values, unless the file stores one of that name. */
export function listFolderColumns(values: FolderValues, stored: Column[]): Column[] {
  const names = new Set(stored.map(({ name }: Column): string => name.toLowerCase()));
  return [...values]
    .filter(([name]): boolean => !names.has(name.toLowerCase()))
    .map(([name, constant]): Column => makeConstant(name, constant));
}
