// Detection alone, for callers that need a file's layout and not its rows.
import { toBytes } from "../../lib/formats/text/layout";
import type { InputOptions } from "../base/input-options";
import type { Context } from "../base/log";
import { type InputFile, listInputFiles } from "./files";
import { type OpenInput, openInput, type Predecessor } from "./open-input";
import { checkOptions, type InputSettings } from "./settings";
import { StoredFiles } from "./stored";

export interface Inspection extends Omit<OpenInput, "source"> {
  /** The first bytes of its text, with the preamble blanked out. */
  start: Buffer;
}

/** Detects each file in turn, as a run would. */
export async function* inspectFiles(
  files: InputFile[],
  settings: InputSettings,
  context: Context,
  startBytes = 0,
): AsyncIterable<Inspection> {
  let previous: Predecessor | undefined;
  for (const file of files) {
    const stored = new StoredFiles([file], context);
    try {
      const request = { path: file.path, role: "edges", settings, previous, signal: context.signal } as const;
      const { source, ...input } = await openInput(await stored.open(0), request);
      const start = await source.take(startBytes).finally((): Promise<void> => source.close());
      if (input.hasRows) previous = input;
      yield { ...input, start };
    } finally {
      await stored.close();
    }
  }
}

/** The header of the first file with rows, if it has one. A pipe is not looked at, since that would use it up. */
export async function readHeaderNames(
  inputs: string[],
  options: InputOptions,
  context: Context,
): Promise<string[] | undefined> {
  const files = (await listInputFiles(inputs, context)).filter((file: InputFile): boolean => file.bytes > 0);
  for await (const { hasRows, detection } of inspectFiles(files, await checkOptions(options), context)) {
    if (hasRows) return detection.names?.map((name: string): string => toBytes(name).toString());
  }
  return undefined;
}
