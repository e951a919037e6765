// The variables through which the driver steers its tasks. Run by hand, a task needs none.
import { MiB } from "../base/bytes";
import type { TableLimits } from "../graph/table-memory";
import { ORDERS, type Order } from "../ids/order";
import { fitTable } from "./address-space";

export const Setting = {
  order: "CCF_ORDER",
  /** The run has `--link-on`. */
  hasValues: "CCF_HAS_VALUES",
  /** The memory for a task's table, and the most nodes in a table that can be flushed. */
  tableBytes: "CCF_TABLE_BYTES",
  tableNodes: "CCF_TABLE_NODES",
  /** What a mapper's reading takes of that memory, and the largest Parquet page or footer that it reads. */
  readerBytes: "CCF_READER_BYTES",
  maxPageBytes: "CCF_MAX_PAGE_BYTES",
  readsParquet: "CCF_READS_PARQUET",
  /** The input is another job's output, in which nothing is a comment. */
  plain: "CCF_PLAIN",
  /** The partitions of a step's shuffle, and the reducers that share them. */
  partitions: "CCF_PARTITIONS",
  reducers: "CCF_REDUCERS",
  /** The job has one reducer more, for the census. */
  hasCensus: "CCF_HAS_CENSUS",
  /** The name of the input folder that holds labels. Of any other, only the lone nodes are wanted. */
  labelsFolder: "CCF_LABELS_FOLDER",
  /** `FormSettings`, as JSON in base64url. */
  form: "CCF_FORM",
} as const;

/** Hadoop's name for the file that a mapper reads. */
export const INPUT_FILE_VARIABLE = "mapreduce_map_input_file";

const DEFAULT_TABLE_BYTES: number = 512 * MiB;

export function readOrder(): Order {
  const value = process.env[Setting.order] ?? "natural";
  const order = ORDERS.find((name) => name === value);
  if (order === undefined) throw new Error(`${Setting.order} must be ${ORDERS.join(" or ")}.`);
  return order;
}

export function readNumber(name: string): number | undefined {
  const value = process.env[name];
  if (value !== undefined && !/^\d+$/.test(value)) throw new Error(`${name} must be a whole number.`);
  return value === undefined ? undefined : Number(value);
}

export function isSet(name: string): boolean {
  return process.env[name] === "1";
}

/** The name of the folder whose file a mapper reads. */
export function readInputFolder(): string | undefined {
  return process.env[INPUT_FILE_VARIABLE]?.split("/").at(-2);
}

export function readTableLimits(): TableLimits {
  const isMapper = process.env.mapreduce_task_ismap === "true";
  const givenBytes = readNumber(Setting.tableBytes) ?? DEFAULT_TABLE_BYTES;
  const readerBytes = isMapper ? (readNumber(Setting.readerBytes) ?? 0) : 0;
  const bytes = Math.max(givenBytes - readerBytes, Math.ceil(givenBytes / 2));
  const needs = { givenBytes, readerBytes, readsParquet: isMapper && isSet(Setting.readsParquet) };
  return { ...fitTable(bytes, needs, process.env), nodes: readNumber(Setting.tableNodes) };
}
