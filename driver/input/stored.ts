// Opens input files as they are stored: on a disk, behind a pipe, or at a Hadoop URI.

import { closeSync, constants, createReadStream, fstatSync, openSync, readSync, statSync } from "node:fs";
import { Socket } from "node:net";
import { addAbortSignal, type Readable } from "node:stream";
import { CcfError, Exit } from "../../lib/base/errors";
import { isRemote } from "../base/locations";
import type { Context } from "../base/log";
import { hasPrinted } from "../base/stdout";
import { openStore } from "../storage/open";
import { ByteReader, type ByteSource, sourceOfChunks } from "./bytes/byte-reader";
import { describeUnreadable, type InputFile, nameOf, STDIN } from "./files";
import { blameChange, confirmListed, confirmOpen, openListed } from "./unchanged";

/** One `hadoop fs` call takes seconds, so it serves up to this many files in a row. */
const FILES_PER_CALL = 500;

/** Opens files one after the other. Each is read to its end, or closed, before the next is opened. */
export class StoredFiles {
  /** From the files that are counted. */
  bytesRead = 0;
  /** The bytes of the remote files from `next` to just before `end`. */
  private run: { source: ByteReader; next: number; end: number } | undefined;
  private readonly openedRemote: InputFile[] = [];

  constructor(
    private readonly files: InputFile[],
    private readonly context: Context,
  ) {}

  async open(index: number, isCounted = true): Promise<ByteReader> {
    const source = await this.openSource(index);
    const read = async (into: Uint8Array): Promise<number> => {
      const count = await source.read(into);
      if (isCounted) this.bytesRead += count;
      return count;
    };
    return new ByteReader({ read, close: source.close });
  }

  private async openSource(index: number): Promise<ByteSource> {
    const file = this.files[index];
    const { path } = file;
    if (isRemote(path)) return this.openRemote(index);
    if (path === STDIN) return fstatSync(0).isFile() ? sourceOfFile(0, file) : this.sourceOfStream(process.stdin);
    if (mayHoldOwnRows(file)) {
      this.context.log.warn(`${nameOf(path)} was empty when the run began and is being written, so it is left out.`);
      return { read: (): number => 0, close(): void {} };
    }
    if (!file.isStream) return sourceOfFile(openListed(file), file);
    let descriptor: number;
    try {
      // Opening a FIFO would block until it has a writer, and no signal could end that.
      descriptor = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
    } catch (error) {
      throw describeUnreadable(path, error);
    }
    if (!fstatSync(descriptor).isFIFO()) return this.sourceOfStream(createReadStream(path, { fd: descriptor }));
    return this.sourceOfStream(new Socket({ fd: descriptor, readable: true, writable: false }));
  }

  /** Once all are read: throws if a file at a URI is no longer as it was listed. A local one is checked while it is open. */
  confirm(): Promise<void> {
    return confirmListed(this.openedRemote.splice(0), this.context);
  }

  async close(): Promise<void> {
    const { run } = this;
    this.run = undefined;
    await run?.source.close();
  }

  private sourceOfStream(stream: Readable): ByteSource {
    addAbortSignal(this.context.signal, stream).on("error", (): void => {});
    return sourceOfChunks(stream, (): void => void stream.destroy());
  }

  private async openRemote(index: number): Promise<ByteSource> {
    const { files, context } = this;
    const { path, bytes } = files[index];
    this.openedRemote.push(files[index]);
    if (this.run?.next !== index || this.run.end === index) {
      await this.close();
      let end = index + 1;
      while (end < files.length && end < index + FILES_PER_CALL && isRemote(files[end].path)) end++;
      const paths = files.slice(index, end).map((file: InputFile): string => file.path);
      this.run = {
        source: new ByteReader(sourceOfChunks((await openStore(path, context)).read(paths))),
        next: index,
        end,
      };
    }
    const { run } = this;
    let left = bytes;
    const read = async (into: Uint8Array): Promise<number> => {
      const count = await run.source.fill(into.subarray(0, left));
      left -= count;
      if (count > 0) return count;
      run.next = index + 1;
      if (left === 0 && (run.next < run.end || (await run.source.take(1)).length === 0)) return 0;
      throw new CcfError(Exit.failed, `${nameOf(path)}, or a file before it, changed while it was read. Run again.`);
    };
    const blame = (error: unknown): Promise<never> => blameChange(error, files.slice(index, run.end), context);
    return { read: (into: Uint8Array): Promise<number> => read(into).catch(blame), close(): void {} };
  }
}

/** As in `ccf pairs . | tee pairs.tsv`: the file was empty when it was listed, and has grown since rows were printed. */
function mayHoldOwnRows({ path, bytes, isStream }: InputFile): boolean {
  return !isStream && bytes === 0 && hasPrinted() && Boolean(statSync(path, { throwIfNoEntry: false })?.size);
}

/** A read from the page cache is quicker than a trip through the thread pool. */
function sourceOfFile(descriptor: number, file: InputFile): ByteSource {
  let isOpen = descriptor !== 0;
  return {
    read(into: Uint8Array): number {
      let count: number;
      try {
        count = readSync(descriptor, into, 0, into.length, null);
      } catch (error) {
        throw new CcfError(Exit.failed, describeUnreadable(file.path, error).message, { cause: error });
      }
      if (!file.isStream) confirmOpen(file, descriptor);
      return count;
    },
    close(): void {
      if (isOpen) closeSync(descriptor);
      isOpen = false;
    },
  };
}
