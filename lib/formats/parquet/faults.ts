// What keeps a Parquet file from being read, whatever --max-bad-lines allows.
import { MiB } from "../../base/bytes";
import { messageOf } from "../../base/errors";
import { escapeControls, formatCount } from "../../base/text";
import type { Fault } from "../common/report";

export class ParquetFault extends Error {
  readonly fault: Fault;

  constructor(cause: string, remedy: string) {
    super(cause);
    this.fault = { cause, remedy };
  }
}

export const REWRITE = "Copy or write the file again.";

export function damaged(what: string): ParquetFault {
  return new ParquetFault(`the Parquet file is damaged: ${what}`, REWRITE);
}

export function unsupported(what: string): ParquetFault {
  return new ParquetFault(
    `the Parquet file ${what}, which ccf does not read`,
    "Write it again with the usual settings.",
  );
}

export function encrypted(what: string): ParquetFault {
  return new ParquetFault(`${what} is encrypted`, "Write a copy of the wanted columns without encryption.");
}

export function tooLarge(what: string, bytes: number, limit: number): ParquetFault {
  const [size, most] = [bytes, limit].map((count: number): string => formatCount(Math.ceil(count / MiB)));
  const remedy = "The limit is an eighth of --memory, up to 512 MiB. Raise that, or write smaller files and pages.";
  return new ParquetFault(`a Parquet ${what} takes ${size} MiB, and the limit is ${most} MiB`, remedy);
}

/** `bytes` counts a page both as stored and as decompressed. */
export function tooLargeForCodec(bytes: number, limit: number): ParquetFault {
  const [size, most] = [bytes, limit].map((count: number): string => formatCount(Math.ceil(count / MiB)));
  const cause = `a Parquet page needs ${size} MiB to be decompressed, and the limited address space leaves ${most} MiB`;
  return new ParquetFault(cause, "Lift ulimit -v, or on Hadoop raise --memory. Or write smaller pages.");
}

export function tooManyPages(limit: number): ParquetFault {
  const cause = `a Parquet page of each wanted column takes more than ${formatCount(Math.ceil(limit / MiB))} MiB in all`;
  return new ParquetFault(cause, "The limit is half of --memory, up to 2 GiB. Raise that, or write smaller pages.");
}

/** A library's complaint about bytes is damage. A failed system call is not. */
export function asFault(error: unknown, what: string): unknown {
  if (error instanceof ParquetFault || (error as NodeJS.ErrnoException).syscall) return error;
  return damaged(`${what} (${escapeControls(messageOf(error))})`);
}
