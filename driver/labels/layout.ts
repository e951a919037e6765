// How a file of labels is to be read. Ours are read as they stand, since any ID may come first: `#tag`, `NULL`, `id`.
import { json } from "node:stream/consumers";
import { Exit, InputError } from "../../lib/base/errors";
import { quote } from "../../lib/base/text";
import { startsWithEntityRow } from "../../lib/rows/entity-cell";
import type { InputOptions } from "../base/input-options";
import { childOf, parentOf, resolvePath } from "../base/locations";
import type { Context } from "../base/log";
import { type RefreshSummary, SUMMARY_FILE } from "../base/summary";
import { findName } from "../input/detect/names";
import { type InputFile, nameOf } from "../input/files";
import { readHeaderNames } from "../input/inspect";
import { findCsvForm } from "../input/own-csv";
import { type OwnFormat, ownFormatOf } from "../input/own-output";
import { openStore } from "../storage/open";
import { chooseLabelColumns, findLabelColumn, listNames, referToColumn } from "./columns";

/** What `--labels` names, listed once, so that every pass reads the same files. */
export interface LabelFiles {
  path: string;
  files: InputFile[];
}

export interface LabelFileOptions {
  /** `NODE,LABEL`, by header name or number from 1. */
  labelColumns?: string;
  /** The rows are ours, with a label for each of `--thresholds`, and this one is wanted, from 0. */
  thresholdColumn?: number;
  partitionOnly?: boolean;
  /** Set if the nodes are `KIND:ID`. */
  kinds?: string;
  /** Whether the first ID of a group gives no row of its own. */
  omitRoots?: boolean;
  /** For our CSV or Parquet with more than two columns: how many. A row then gives a pair of its node and each other cell. */
  width?: number;
  /** Lets the caller write out what it has gathered. */
  afterBlock?(): Promise<void>;
}

/** Plain rows, our groups, or a table, ours or another tool's, which goes through the reader of edges. */
export type LabelLayout = { kind: "plain"; hasSeveralLabels?: boolean } | { kind: "groups" } | TableLayout;

interface TableLayout {
  kind: "table";
  options: InputOptions;
  own?: OwnFormat;
  /** Set for Splink's clusters, which have a row for every record, even one that is in no pair. */
  hasAllRecords?: boolean;
}

/** Two IDs and a TAB, in latin1, with no byte-order mark. */
const PLAIN_ROW = /^(?!\xef\xbb\xbf|\xff\xfe|\xfe\xff)([^\x00-\x1f]+)\t([^\x00-\x1f]+)(\n|$)/;

const PLAIN_START = /^[^\x00-\x1f]+\t/;

/** No cell of a table of labels is a null marker: an empty one is a bad line. */
const TABLE: InputOptions = { format: "edges", null: [] };

async function readHead({ path }: InputFile, context: Context): Promise<Buffer> {
  for await (const chunk of (await openStore(path, context)).read([path])) return chunk;
  return Buffer.alloc(0);
}

function describeOwn(own: OwnFormat, { labelColumns, thresholdColumn, width = 2 }: LabelFileOptions): LabelLayout {
  const columns = thresholdColumn === undefined ? labelColumns : `1,${thresholdColumn + 2}`;
  if (own === "groups") return { kind: "groups" };
  if (own === "labels" && columns === undefined) return { kind: "plain" };
  const all = Array.from({ length: width }, (_, column) => column + 1).join(",");
  return {
    kind: "table",
    options: { ...TABLE, ...(width > 2 && { format: "cliques" }), columns: columns ?? all },
    own,
  };
}

/** The reader knows the headers of edge lists. One that names a label column is a header too. */
async function readNames(file: InputFile, isSure: boolean, context: Context): Promise<string[] | undefined> {
  const options: InputOptions = { ...TABLE, columns: "1,2" };
  const first = await readHeaderNames(file, { ...options, header: true }, context);
  if (first !== undefined && (isSure || findLabelColumn(first) !== undefined)) return first;
  return readHeaderNames(file, options, context);
}

async function followColumns(
  file: InputFile,
  columns: string,
  options: LabelFileOptions,
  context: Context,
): Promise<LabelLayout> {
  const given = columns.split(",").map((column) => column.trim());
  const isNumbered = (column: string): boolean => /^\d+$/.test(column);
  const names = await readNames(file, !given.every(isNumbered), context);
  const [node, label] = given.map((column) => (isNumbered(column) ? +column - 1 : findName(names ?? [], column)));
  if (given.length === 2 && node >= 0 && label >= 0 && node !== label)
    return describeTable(names, node, label, options);
  throw new InputError(
    { file: nameOf(file.path), cause: `${quote(columns)} names no two columns${listNames(names, given)}` },
    Exit.usage,
  );
}

function describeTable(
  names: string[] | undefined,
  node: number,
  label: number,
  { partitionOnly, kinds }: LabelFileOptions,
): LabelLayout {
  const refer = (column: number): string => referToColumn(names, column);
  const options: InputOptions = { ...TABLE, columns: `${refer(node)},${refer(label)}` };
  if (!partitionOnly || !names || names[node] === "node") return { kind: "table", options };
  // Splink's IDs are unique only within a dataset.
  const source = kinds === undefined ? -1 : findName(names, "source_dataset");
  if (source >= 0 && source !== node && source !== label) options.kinds = `@${refer(source)},cluster`;
  return {
    kind: "table",
    options,
    hasAllRecords: names[label] === "cluster_id" && (names[node] === "unique_id" || source >= 0),
  };
}

/** Undefined if the folder has none. */
async function readSummary(folder: string, context: Context): Promise<Partial<RefreshSummary> | undefined> {
  const store = await openStore(folder, context);
  if (!(await store.names(folder))?.includes(SUMMARY_FILE)) return undefined;
  return (await json(store.read([childOf(folder, SUMMARY_FILE)])).catch((): undefined => undefined)) ?? {};
}

/** The layout of a folder that ccf wrote. Nothing else in its summary is believed. */
async function findOwnLayout(
  path: string,
  options: LabelFileOptions,
  context: Context,
): Promise<LabelLayout | undefined> {
  const summary = await readSummary(path, context);
  if (summary === undefined) return undefined;
  const layout = describeOwn(ownFormatOf(summary), options);
  return layout.kind === "plain" ? { ...layout, hasSeveralLabels: (summary.thresholds?.length ?? 0) > 1 } : layout;
}

/** Judges the `files` of a path by its summary, or else by the first that is not empty. */
export async function findLabelLayout(
  { path, files }: LabelFiles,
  options: LabelFileOptions,
  context: Context,
): Promise<LabelLayout> {
  const own = await findOwnLayout(resolvePath(path), options, context);
  if (own) return own;
  const file = files.find(({ bytes }) => bytes > 0);
  if (file === undefined) return { kind: "plain" };
  const head = await readHead(file, context);
  if (findCsvForm(head)) return describeOwn("csv", options);
  if (options.thresholdColumn !== undefined)
    return describeOwn(
      head.toString("latin1", 0, 4) === "PAR1" && !PLAIN_START.test(head.toString("latin1")) ? "parquet" : "labels",
      options,
    );
  if (options.labelColumns !== undefined) return followColumns(file, options.labelColumns, options, context);
  if (startsWithEntityRow(head)) return { kind: "plain" };
  const row = PLAIN_ROW.exec(head.toString("latin1"))?.slice(1, 3);
  const cells = row?.map((cell) => cell.replace(/^"(.*)"$/, "$1"));
  const mayBeHeader = cells && cells[0] !== cells[1] && (options.partitionOnly || findLabelColumn(cells) !== undefined);
  const names = row && !mayBeHeader ? undefined : await readNames(file, false, context);
  if (names === undefined) return row ? { kind: "plain" } : { kind: "table", options: TABLE };
  const [node, label] = chooseLabelColumns(names, nameOf(file.path));
  context.log.notice(
    `${nameOf(file.path)}: the column ${quote(names[label])} is read as the label of ${quote(names[node])}; choose others with --label-columns.`,
  );
  return describeTable(names, node, label, options);
}

/** The files that have rows, if they are TSV of a generation with entities or of its export, or start with such a row. */
export async function findEntityFiles(labels: LabelFiles, context: Context): Promise<InputFile[] | undefined> {
  const files = labels.files.filter(({ bytes }) => bytes > 0);
  if (files.length === 0) return undefined;
  if (startsWithEntityRow(await readHead(files[0], context))) return files;
  const summary = files[0].own === "labels" ? await readSummary(parentOf(files[0].path), context) : undefined;
  return summary?.refresh?.entities ? files : undefined;
}
