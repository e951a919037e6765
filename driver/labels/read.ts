// The one reader of label files: ours in any form, and other tools' tables. All go through the reader of the input.
import { PADDING, viewOf } from "../../lib/base/bytes";
import { Exit, InputError } from "../../lib/base/errors";
import { HAZARD_NAMES } from "../../lib/formats/rules/hazards";
import { compareBytes } from "../../lib/ids/byte-keys";
import { MAX_ID_BYTES } from "../../lib/ids/order";
import { PairBatch } from "../../lib/ids/pair-batch";
import type { InputOptions } from "../base/input-options";
import type { Context } from "../base/log";
import { type InputFile, nameOf } from "../input/files";
import { type Origins, readEdges } from "../input/read-edges";
import { readPairs } from "../input/read-pairs";
import { findLabelLayout, type LabelFileOptions, type LabelFiles, type LabelLayout } from "./layout";

/** Takes rows as pairs of a node and its label. It may overwrite the batch. */
export type RowDrain = (rows: PairBatch) => void;

const GROUPS: InputOptions = {
  format: "cliques",
  sep: "\t",
  comment: "",
  header: false,
  encoding: "bytes",
  null: [],
  accept: HAZARD_NAMES,
};

async function readGroups(
  files: InputFile[],
  { omitRoots, afterBlock }: LabelFileOptions,
  context: Context,
  drain: RowDrain,
): Promise<void> {
  const rows = new PairBatch(drain);
  const id = viewOf(new Uint8Array(2 * (MAX_ID_BYTES + PADDING)));
  let place = { file: "", line: 0 };
  const take = (batch: PairBatch, { file, lines }: Origins): void => {
    for (let i = 0; i < batch.refCount; i += 2) {
      // A pair is a line's first ID, which is the label, and another. A lone ID is paired with itself.
      const middle = batch.spell(i, id, 0);
      const end = batch.spell(i + 1, id, middle);
      const addRow = (start: number, stop: number): void => {
        rows.add(id, start, stop);
        rows.add(id, 0, middle);
        rows.endPair();
      };
      const isFirst = lines[i / 2] !== place.line || file !== place.file;
      if (isFirst) place = { file, line: lines[i / 2] };
      if (isFirst && !omitRoots) addRow(0, middle);
      if (!isFirst || compareBytes(id, 0, middle, id, middle, end) !== 0) addRow(middle, end);
    }
  };
  await readEdges([], { ...GROUPS, listed: files }, context, take, afterBlock);
  rows.flush();
}

async function readTable(
  path: string,
  files: InputFile[],
  { options, own }: Extract<LabelLayout, { kind: "table" }>,
  context: Context,
  drain: RowDrain,
  afterBlock?: LabelFileOptions["afterBlock"],
): Promise<void> {
  const listed = files.map((file): InputFile => ({ ...file, own: own ?? file.own }));
  // A node and its label are no edge, so nothing that an edge would merge is a hazard here.
  const { skipped } = await readPairs([], { ...options, listed, accept: HAZARD_NAMES }, context, drain, { afterBlock });
  // In Parquet and JSON, the reader would make the other cell a node with itself as its label.
  if (skipped.nulls > 0)
    throw new InputError({ file: nameOf(path), cause: "a row has a null for its node or its label" });
}

/** Words the remedy for a bad label file, since the reader's own remedies name options that apply only to edges. */
function findRemedy(
  { fault, exitCode }: InputError,
  layout: LabelLayout | undefined,
  { thresholdColumn }: LabelFileOptions,
): string | undefined {
  if (thresholdColumn !== undefined && (exitCode === Exit.usage || fault.line !== undefined))
    return "Each row must hold a node and its label at each of --thresholds.";
  if (exitCode === Exit.usage) return "Name the two columns with --label-columns NODE,LABEL.";
  if (fault.line === undefined) return fault.remedy;
  return `Each row must hold a node and its label${layout?.kind === "plain" ? "; groups need their output folder, and rows of several labels need --thresholds" : ""}.`;
}

/** Reads the rows of some files, and returns their layout. None may be a pipe, since detection reads the start twice. */
export async function readLabels(
  labels: LabelFiles,
  options: LabelFileOptions,
  context: Context,
  drain: RowDrain,
): Promise<LabelLayout> {
  const { path, files } = labels;
  let layout: LabelLayout | undefined;
  try {
    layout = await findLabelLayout(labels, options, context);
    // The reader of plain rows would pass over a second label, as it does over an entity.
    if (layout.kind === "plain" && layout.hasSeveralLabels)
      throw new InputError({ file: nameOf(path), line: 1, cause: "the row has several labels" });
    // The reader's notices offer options that apply only to edges.
    const quiet = { ...context, log: { ...context.log, notice: (): void => {} } };
    if (layout.kind === "groups") await readGroups(files, options, quiet, drain);
    else if (layout.kind === "table") await readTable(path, files, layout, quiet, drain, options.afterBlock);
    else await readPairs([], { listedByRole: { plain: files } }, quiet, drain);
    return layout;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const remedy = findRemedy(error, layout, options);
    throw new InputError({ ...error.fault, remedy }, error.exitCode, { cause: error });
  }
}
