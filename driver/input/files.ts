// An input file as a listing found it, and its name in messages.

import { isAbsolute, relative } from "node:path";
import { CcfError, codeOf, Exit, messageOf } from "../../lib/base/errors";
import { escapeControls } from "../../lib/base/text";
import { isRemote } from "../base/locations";
import type { StoredFile } from "../storage/store";
import type { OwnFormat } from "./own-output";

export const STDIN = "-";

/** A symbol, so that a refresh's manifest does not repeat a table's columns for each of its files. */
export const TABLE_COLUMNS: unique symbol = Symbol("tableColumns");

export interface InputFile extends StoredFile {
  /** Standard input, a FIFO or a device: it has no size, and can be read only once. */
  isStream?: boolean;
  /** The ctime of a file on the local disk. It also moves when new content keeps the old size and time, as by `cp -p`. */
  changed?: number;
  /** Set for a part of an output of ccf. */
  own?: OwnFormat;
  /** How many names of its path lie below the input that found it, or below the last folder before a wildcard. */
  depth?: number;
  /** With `--id`: the place among the arguments of the input that found it. */
  input?: number;
  /** For a file of a Delta Lake table: the values that the log gives its rows, and the names of all the table's columns. */
  partition?: Record<string, string | null>;
  [TABLE_COLUMNS]?: string[];
}

/** Whether a file can be opened again, and read at any place, for next to nothing. */
export function isOnDisk({ path, isStream }: InputFile): boolean {
  return !isStream && !isRemote(path);
}

/** A file's name for a message: short, and safe to print. */
export function nameOf(path: string): string {
  if (path === STDIN) return "(standard input)";
  const short = isAbsolute(path) ? relative(".", path) : path;
  return escapeControls(short.startsWith("..") ? path : short);
}

/** The error for a local file that cannot be listed or opened. */
export function describeUnreadable(path: string, error: unknown): CcfError {
  const code = codeOf(error);
  const isMissing = code === "ENOENT" || code === "ENOTDIR";
  const reason = code === "EACCES" ? "permission denied" : escapeControls(messageOf(error));
  const message = `${nameOf(path)}: ${isMissing ? "no such file or folder" : `cannot be read: ${reason}`}.`;
  return new CcfError(Exit.badInput, message, { cause: error });
}
