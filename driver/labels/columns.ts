// Which columns of another tool's table hold the node and its label.
import { Exit, InputError } from "../../lib/base/errors";
import { quote } from "../../lib/base/text";
import { isNodeName } from "../../lib/formats/common/column-names";
import { areSurelyNames } from "../input/detect/names";

/** The most telling first. */
const LABEL_NAMES: RegExp[] = [
  /^#? ?((connected)?[_ ]?component|comp|cluster|w?cc)s?[_ ]?(id|label|number)?$/i,
  /^(community|partition|membership|group|root|canonical|representative|label)s?[_ ]?(id)?$/i,
];
const NODE_NAME = /^(unique|node|vertex|record)?[_ ]?id$|^(node|vertex)$/i;
/** What pandas and R call the row numbers that they write. */
const INDEX_NAME = /^(|Unnamed: \d+)$/;

/** A pandas Series is written with its index, which is then the node. */
function listDataColumns(names: string[]): number[] {
  return [...names.keys()].filter((column) => names.length === 2 || !INDEX_NAME.test(names[column]));
}

export function findLabelColumn(names: string[]): number | undefined {
  return LABEL_NAMES.map((pattern) => names.findIndex((name) => pattern.test(name))).find((column) => column >= 0);
}

/** Some of a table's names, to end a message with. Nothing where its first row may be data. */
export function listNames(names: string[] | undefined, asked: string[] = []): string {
  const isHeader = names && areSurelyNames(names, { columns: [...asked, names[findLabelColumn(names) ?? -1]] });
  return isHeader ? ` among ${names.slice(0, 20).map(quote).join(", ")}` : "";
}

/** The node's column, where that of its label is known. */
export function findNodeColumn(names: string[], label: number): number | undefined {
  const others = listDataColumns(names).filter((column) => column !== label);
  const named = (test: (name: string) => boolean): number[] => others.filter((column) => test(names[column]));
  return [others, named((name) => NODE_NAME.test(name)), named(isNodeName)].find((found) => found.length === 1)?.[0];
}

/** The node's column and the label's, from 0. */
export function chooseLabelColumns(names: string[], file: string): [number, number] {
  const label = findLabelColumn(names);
  const all = listDataColumns(names);
  if (label === undefined && all.length === 2) return [all[0], all[1]];
  const node = label === undefined ? undefined : findNodeColumn(names, label);
  if (label !== undefined && node !== undefined) return [node, label];
  const cause = `cannot tell the node and its label${listNames(names)}`;
  throw new InputError({ file, cause }, Exit.usage);
}

/** A column as `--columns` takes it: by name where that is possible, which also tells the reader that there is a header. */
export function referToColumn(names: string[] | undefined, column: number): string {
  const name = names?.[column] ?? "";
  return /^\d*$|,/.test(name) || names?.lastIndexOf(name) !== names?.indexOf(name) ? String(column + 1) : name;
}
