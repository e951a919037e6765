// Detection alone, for callers that need a file's layout and not its rows.

import { closeSync, openSync, readSync } from "node:fs";
import { Exit, InputError } from "../../lib/base/errors";
import type { FileLayout } from "../../lib/formats";
import { isParquet } from "../../lib/formats/parquet/layout";
import { toBytes } from "../../lib/formats/text/layout";
import type { InputOptions } from "../base/input-options";
import type { Context } from "../base/log";
import type { InputSettings } from "./detect/evidence";
import { type InputFile, isOnDisk } from "./files";
import { showsColumns } from "./lacking";
import { openInput } from "./open-input";
import type { InputSize, OpenInput, OpenRequest, RemoteFooter } from "./opened";
import { checkOptions } from "./settings";
import { StoredFiles } from "./stored";
import { addSuspects } from "./suspects";

export interface Inspection<Layout = FileLayout> extends Omit<OpenInput<Layout>, "source"> {
  /** The first bytes of its text, with the preamble blanked out. */
  start: Buffer;
  /** As stored. */
  bytes: number;
  size?: InputSize;
}

export interface InspectOptions extends Pick<OpenRequest, "previous"> {
  startBytes?: number;
  /** For a file that mappers will read. */
  fetchFooter?(file: InputFile): Promise<RemoteFooter>;
  isMeasured?: boolean;
}

export async function inspectFile(
  file: InputFile,
  settings: InputSettings,
  context: Context,
  { previous, startBytes = 0, fetchFooter, isMeasured }: InspectOptions = {},
): Promise<Inspection> {
  const stored = new StoredFiles([file], context);
  try {
    const request: OpenRequest = { file, role: "edges", settings, previous, signal: context.signal };
    if (fetchFooter) request.fetchFooter = () => stored.close().then(() => fetchFooter(file));
    const { source, ...input } = await openInput(await stored.open(0), request);
    try {
      await addSuspects({ ...input, source }, "edges", settings);
      const size = isMeasured ? input.measure?.() : undefined;
      return { ...input, bytes: file.bytes, size, start: await source.take(startBytes) };
    } finally {
      await source.close();
    }
  } finally {
    await stored.close();
  }
}

/** Undefined unless a local file is Parquet. What is wrong with it is told when its turn comes. */
export async function measureParquet(
  file: InputFile,
  settings: InputSettings,
  context: Context,
): Promise<InputSize | undefined> {
  const head = Buffer.alloc(16);
  try {
    const fd = openSync(file.path, "r");
    const length = readSync(fd, head);
    closeSync(fd);
    if (!isParquet(head.subarray(0, length))) return undefined;
    return (await inspectFile(file, settings, context, { isMeasured: true })).size;
  } catch {
    return undefined;
  }
}

/**
 * Refuses at once a column that the first file lacks, if a look at the others shows that none has it. Where that cannot
 * be seen in advance, the reader refuses it at the end.
 */
export async function refuseUnknownColumns(
  first: Pick<OpenInput, "detection" | "precedent">,
  others: InputFile[],
  settings: InputSettings,
  context: Context,
): Promise<void> {
  let unknown =
    first.detection.unseenFields?.filter(({ mayCome, isOptional }): boolean => !mayCome && !isOptional) ?? [];
  let previous = first.precedent;
  for (const file of others) {
    if (unknown.length === 0 || !isOnDisk(file)) return;
    const { detection, precedent } = await inspectFile(file, settings, context, { previous });
    const lacks = (name: string): boolean | undefined =>
      detection.unseenFields?.some((field): boolean => field.name === name && !field.mayCome);
    if (showsColumns(detection, settings)) unknown = unknown.filter(({ name }) => lacks(name));
    previous = precedent ?? previous;
  }
  if (unknown.length > 0) throw new InputError(unknown[0].fault, Exit.usage);
}

/** The names in the header of a file that is no pipe, if it has one. */
export async function readHeaderNames(
  file: InputFile,
  options: InputOptions,
  context: Context,
): Promise<string[] | undefined> {
  const { precedent } = await inspectFile(file, await checkOptions(options), context);
  return precedent?.names?.map((name: string): string => toBytes(name).toString());
}
