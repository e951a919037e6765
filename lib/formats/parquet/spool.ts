// A file as Hadoop hands it to a mapper when only LF ends a record: all its bytes, and one more LF. The footer comes
// last, so they are kept on the task's disk, encrypted.
import { applyKey, assignKey, closeWithKey } from "../../base/scratch-cipher";
import { openScratchFile } from "../../base/scratch-file";
import { writeAll } from "../../base/sync-io";
import { ParquetFault, REWRITE } from "./faults";
import { readerOf } from "./file";
import { type Footer, readFooter } from "./footer";
import { isParquet, NOT_PARQUET } from "./layout";

const TEXT_BESIDE = "If it is text, give its name another ending than the Parquet files have.";

export class ParquetSpool {
  /** It has no name, in the task's working folder. */
  readonly fd: number = openScratchFile(".");
  private readonly key: Uint8Array = assignKey(this.fd);
  private received = 0;

  get size(): number {
    return Math.max(0, this.received - 1);
  }

  write(chunk: Buffer): void {
    const encrypted = Buffer.from(chunk);
    applyKey(this.key, this.received, encrypted);
    writeAll(this.fd, encrypted);
    this.received += chunk.length;
  }

  readFooter(maxBytes: number): Footer {
    const read = readerOf(this.fd);
    if (!isParquet(read(0, Math.min(16, this.size)))) throw new ParquetFault(NOT_PARQUET, `${REWRITE} ${TEXT_BESIDE}`);
    return readFooter(this.size, maxBytes, read);
  }

  close(): void {
    closeWithKey(this.fd);
  }
}
