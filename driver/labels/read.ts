// The one reader of label files: ours in any form, and other tools' tables. All go through the reader of the input.
import { createReadStream, createWriteStream, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { Exit, InputError } from "../../lib/base/errors";
import { PairBatch } from "../../lib/ids/pair-batch";
import type { InputOptions } from "../base/input-options";
import type { Context } from "../base/log";
import { type InputFile, listInputFiles, nameOf, STDIN } from "../input/files";
import { readEdges } from "../input/read-edges";
import { readPairs } from "../input/read-pairs";
import { findLabelLayout, type LabelLayout, type LabelOptions } from "./layout";

/** Takes the rows of a label file. */
export interface LabelSink {
  /** Replaces a batch's refs by the numbers that `addRow` takes. */
  number(batch: PairBatch): void;
  addRow(node: number, label: number): void;
  /** Whether the first ID of a group gives no row of its own. */
  omitRoots: boolean;
}

const GROUPS: InputOptions = { format: "cliques", sep: "\t", comment: "", header: false, encoding: "bytes", null: [] };

async function readGroups(paths: string[], sink: LabelSink, context: Context): Promise<void> {
  let place = { file: "", line: 0 };
  await readEdges(paths, GROUPS, context, (batch, { file, lines }): void => {
    sink.number(batch);
    for (let i = 0; i < batch.refCount; i += 2) {
      const [label, node] = [batch.refs[i], batch.refs[i + 1]];
      const isFirst = lines[i / 2] !== place.line || file !== place.file;
      if (isFirst) place = { file, line: lines[i / 2] };
      if (isFirst && !sink.omitRoots) sink.addRow(label, label);
      if (!isFirst || node !== label) sink.addRow(node, label);
    }
  });
}

async function readRows(files: InputFile[], layout: LabelLayout, sink: LabelSink, outer: Context): Promise<void> {
  // The reader's notices offer options that apply only to edges.
  const context = { ...outer, log: { ...outer.log, notice: (): void => {} } };
  const paths = files.map(({ path }) => path);
  if (layout.kind === "groups") return readGroups(paths, sink, context);
  const batch = new PairBatch((full: PairBatch): void => {
    sink.number(full);
    for (let i = 0; i < full.refCount; i += 2) sink.addRow(full.refs[i], full.refs[i + 1]);
  });
  if (layout.kind === "table") await readPairs([], { ...layout.options, listed: files }, context, batch);
  else await readPairs([], {}, context, batch, { plainFiles: paths });
}

/** The reader's own remedies for lines and columns name options that apply only to edges. */
function findRemedy({ fault, exitCode }: InputError, layout: LabelLayout | undefined): string | undefined {
  if (exitCode === Exit.usage) return "Name the two columns with --label-columns NODE,LABEL.";
  if (fault.line === undefined) return fault.remedy;
  return `Each row must hold a node and its label${layout?.kind === "plain" ? "; groups need their output folder" : ""}.`;
}

/** Reads the rows of a file, folder, glob, URI or pipe. */
export async function readLabels(
  path: string,
  options: LabelOptions,
  sink: LabelSink,
  context: Context,
): Promise<void> {
  let files = await listInputFiles([path], context);
  const pipe = files.find(({ isStream }) => isStream);
  // Detection reads the start twice, so a pipe is saved first.
  const folder = pipe && mkdtempSync(join(tmpdir(), "ccf-labels-"));
  const copy = folder && join(folder, "labels");
  let layout: LabelLayout | undefined;
  try {
    if (pipe && copy) {
      const source = pipe.path === STDIN ? process.stdin : createReadStream(pipe.path);
      await pipeline(source, createWriteStream(copy), { signal: context.signal });
      files = await listInputFiles([copy], context);
    }
    layout = await findLabelLayout(copy ?? path, files, options, context);
    await readRows(files, layout, sink, context);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const file = pipe ? nameOf(pipe.path) : error.fault.file;
    throw new InputError({ ...error.fault, file, remedy: findRemedy(error, layout) }, error.exitCode, { cause: error });
  } finally {
    if (folder) rmSync(folder, { recursive: true, force: true });
  }
}
