import { createReadStream, createWriteStream, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { CcfError } from "../../../lib/base/errors";
import { PairBatch } from "../../../lib/ids/pair-batch";
import type { InputOptions } from "../../base/input-options";
import { childOf, resolvePath } from "../../base/locations";
import type { Context } from "../../base/log";
import { SUMMARY_FILE } from "../../base/summary";
import { type InputFile, listInputFiles, nameOf, STDIN } from "../../input/files";
import { describeAllowance } from "../../input/messages";
import { readEdges } from "../../input/read-edges";
import { readPairs } from "../../input/read-pairs";
import { openStore } from "../../storage/open";
import { readSummary } from "../report/read-summary";
import type { Evidence } from "./evidence";
import { detectLabelLayout, type LabelLayout, type LabelOptions } from "./label-layout";

const GROUPS: InputOptions = { format: "cliques", sep: "\t", comment: "", header: false, encoding: "bytes", null: [] };

/** The layout of a folder that ccf wrote. Nothing else in its summary is believed. */
async function findOwnLayout(path: string, context: Context): Promise<LabelLayout | undefined> {
  const store = await openStore(path, context);
  if (!(await store.names(path))?.includes(SUMMARY_FILE)) return undefined;
  const summary = await readSummary(store, childOf(path, SUMMARY_FILE)).catch((): undefined => undefined);
  return { kind: summary?.outputFormat === "groups" ? "groups" : "plain" };
}

async function readGroups(paths: string[], evidence: Evidence, context: Context): Promise<void> {
  let place = { file: "", line: 0 };
  await readEdges(paths, GROUPS, context, (batch, { file, lines }): void => {
    evidence.number(batch);
    for (let i = 0; i < batch.refCount; i += 2) {
      const [label, node] = [batch.refs[i], batch.refs[i + 1]];
      const isFirst = lines[i / 2] !== place.line || file !== place.file;
      if (isFirst) place = { file, line: lines[i / 2] };
      if (isFirst && !evidence.omitRoots) evidence.addRow(label, label);
      if (!isFirst || node !== label) evidence.addRow(node, label);
    }
  });
}

async function readRows(files: InputFile[], layout: LabelLayout, evidence: Evidence, context: Context): Promise<void> {
  const paths = files.map(({ path }) => path);
  if (layout.kind === "groups") return readGroups(paths, evidence, context);
  const batch = new PairBatch((full: PairBatch): void => {
    evidence.number(full);
    for (let i = 0; i < full.refCount; i += 2) evidence.addRow(full.refs[i], full.refs[i + 1]);
  });
  if (layout.kind === "table") await readPairs([], { ...layout.options, listed: files }, context, batch);
  else await readPairs([], {}, context, batch, { plainFiles: paths });
}

async function readFiles(
  path: string,
  files: InputFile[],
  options: LabelOptions,
  evidence: Evidence,
  context: Context,
): Promise<void> {
  const layout =
    (await findOwnLayout(resolvePath(path), context)) ?? (await detectLabelLayout(files, options, context));
  // The reader's notices offer options that apply only to the edges.
  await readRows(files, layout, evidence, { ...context, log: { ...context.log, notice: (): void => {} } });
}

/** Reads the rows of a file, folder, glob, URI or pipe into the evidence. */
export async function readLabels(
  path: string,
  options: LabelOptions,
  evidence: Evidence,
  context: Context,
): Promise<void> {
  const files = await listInputFiles([path], context);
  const pipe = files.find(({ isStream }) => isStream);
  // Detection reads the start twice, so a pipe is saved first.
  const folder = pipe && mkdtempSync(join(tmpdir(), "ccf-labels-"));
  const copy = folder && join(folder, "labels");
  try {
    if (pipe && copy) {
      const source = pipe.path === STDIN ? process.stdin : createReadStream(pipe.path);
      await pipeline(source, createWriteStream(copy), { signal: context.signal });
    }
    await readFiles(copy ?? path, copy ? await listInputFiles([copy], context) : files, options, evidence, context);
  } catch (error) {
    if (!(error instanceof CcfError)) throw error;
    const named = pipe && copy ? error.message.replace(nameOf(copy), nameOf(pipe.path)) : error.message;
    // The reader's remedies name options that apply only to the edges.
    const message = named
      .replace(/ (If each line is a group|Name the separator|To take empty cells)[^.]*\.(?= Fix the line)/, "")
      .replace(describeAllowance(0), "Each row must hold a node and its label.")
      .replace("The file is damaged.", "Each row must hold a node and its label; groups need their output folder.")
      .replaceAll("--columns", "--label-columns");
    throw new CcfError(error.exitCode, message, { cause: error });
  } finally {
    if (folder) rmSync(folder, { recursive: true, force: true });
  }
}
