// Opens a Parquet file. Its blocks are ranges of rows, whose pages the parsing threads read from the same descriptor.

import { fstatSync } from "node:fs";
import { tmpdir } from "node:os";
import { MiB } from "../../../lib/base/bytes";
import { CcfError, codeOf, Exit } from "../../../lib/base/errors";
import { applyKey, assignKey, closeWithKey } from "../../../lib/base/scratch-cipher";
import { openScratchFile } from "../../../lib/base/scratch-file";
import { writeAll } from "../../../lib/base/sync-io";
import { escapeControls } from "../../../lib/base/text";
import type { Footer, RowGroup } from "../../../lib/formats/parquet/footer";
import type { RowRange } from "../../../lib/formats/parquet/layout";
import type { ParquetExtent } from "../../../lib/formats/parquet/ranges";
import { isRemote } from "../../base/locations";
import { ByteReader } from "../bytes/byte-reader";
import type { Text } from "../bytes/text";
import type { Cut } from "../cut-block";
import type { FieldSample } from "../detect/fields";
import { type InputFile, isOnDisk, nameOf } from "../files";
import { refuseCompressedParquet } from "../in-place";
import type { InputSize, OpenInput, OpenRequest, RemoteFooter } from "../opened";
import { confirmOpen, openListed } from "../unchanged";
import { detectParquet } from "./detect";
import { describeReading, prepareParquet, withParquet } from "./library";

type Content = Omit<Text, "encoding">;

/** A file at a URI is not worth a job up to this size: no less comes through the pipe for a look at its head. */
const SMALL_FILE_BYTES: number = MiB;
const NO_FILE = -1;

interface ParquetSource {
  fd: number;
  size: number;
  read(position: number, length: number): Buffer;
  sample(footer: Footer): FieldSample;
  confirm?: () => void;
}

/** The largest file is opened twice, first to be measured. */
let lastSample: { file: InputFile; sample: FieldSample } | undefined;

/** The footer comes last, so what can be read only in order is copied to a file with no name. */
async function spool({ source }: Content, { file, signal }: OpenRequest): Promise<number> {
  let fd: number | undefined;
  try {
    fd = openScratchFile(tmpdir());
    // A file at a URI may come from an encryption zone.
    const key = isRemote(file.path) ? assignKey(fd) : undefined;
    const chunk = Buffer.allocUnsafeSlow(MiB);
    let position = 0;
    for (let length = await source.fill(chunk); length > 0; length = await source.fill(chunk)) {
      signal.throwIfAborted();
      if (key) applyKey(key, position, chunk.subarray(0, length));
      writeAll(fd, chunk.subarray(0, length));
      position += length;
    }
    return fd;
  } catch (error) {
    if (fd !== undefined) closeWithKey(fd);
    if (!(error as NodeJS.ErrnoException).syscall) throw error;
    const cause = `cannot keep a copy of this Parquet file in ${escapeControls(tmpdir())}: ${codeOf(error)}`;
    throw new CcfError(Exit.failed, `${nameOf(file.path)}: ${cause}. Set TMPDIR to a folder with room.`, {
      cause: error,
    });
  }
}

async function openStored(content: Content, request: OpenRequest): Promise<ParquetSource> {
  const { file, settings } = request;
  const isInPlace = isOnDisk(file) && content.compressions.length === 0;
  const fd = isInPlace ? openListed(file) : await spool(content, request);
  const name = nameOf(file.path);
  return {
    fd,
    size: fstatSync(fd).size,
    confirm: isInPlace ? (): void => confirmOpen(file, fd) : undefined,
    read: withParquet(name, (parquet) => parquet.readerOf(fd)),
    sample(footer: Footer): FieldSample {
      if (lastSample?.file !== file) {
        const sample = withParquet(name, (parquet) => parquet.sampleRows(fd, footer, describeReading(settings)));
        lastSample = { file, sample };
      }
      return lastSample.sample;
    },
  };
}

function openFetched({ bytes: size }: InputFile, { tail, sample }: RemoteFooter): ParquetSource {
  const read: ParquetSource["read"] = (position, length) =>
    tail.subarray(position - (size - tail.length)).subarray(0, length);
  return { fd: NO_FILE, size, read, sample: (): FieldSample => sample };
}

/** Without the pages' headers, each column is taken to be one page. */
function boundPages({ chunks }: RowGroup): number {
  return chunks.reduce((sum: number, chunk): number => sum + (chunk ? chunk.bytes + chunk.end - chunk.start : 0), 0);
}

/** Takes over the content's source. The one that it returns has no bytes, and closes the file. */
export async function openParquet(content: Content, ending: string, request: OpenRequest): Promise<OpenInput> {
  const { file, settings, fetchFooter } = request;
  const { path } = file;
  const isFetched = fetchFooter !== undefined && file.bytes > SMALL_FILE_BYTES;
  if (fetchFooter) refuseCompressedParquet(path, content.compressions);
  await prepareParquet();
  const source = isFetched ? openFetched(file, await fetchFooter()) : await openStored(content, request);
  const { fd } = source;
  let isOpen = fd !== NO_FILE;
  const close = (): void => {
    if (isOpen) closeWithKey(fd);
    isOpen = false;
  };
  try {
    await content.source.close();
    const name = nameOf(path);
    const { maxPageBytes } = describeReading(settings);
    const footer = withParquet(name, (parquet) => parquet.readFooter(source.size, maxPageBytes, source.read));
    const { detection, precedent } = detectParquet(footer, () => source.sample(footer), ending, request);
    const { layout } = detection;
    // Not before the rows are wanted: a caller may want only the columns' names.
    let extent: ParquetExtent | undefined;
    const check = (): ParquetExtent =>
      withParquet(name, (parquet): ParquetExtent => {
        if (footer.hasRows) parquet.checkUses(layout, settings.linking);
        return parquet.measureExtent(footer, layout);
      });
    const ranges = withParquet(name, (parquet) => parquet.listRanges(fd, footer, layout));
    return {
      ...content,
      source: new ByteReader({ read: (): number => 0, close }),
      path,
      detection,
      precedent,
      confirm: source.confirm,
      async nextBlock(): Promise<Cut> {
        extent ??= check();
        const range: RowRange | undefined = withParquet(name, () => ranges.next().value);
        const rows = range ? range.rowsBefore + range.to : 0;
        return { length: 0, range, fraction: rows / extent.rows, isLast: rows === extent.rows };
      },
      measure(): InputSize {
        extent ??= check();
        const { textBytes, values, largest } = extent;
        const threadBytes = isFetched
          ? boundPages(largest)
          : withParquet(name, (parquet) => parquet.measurePages(fd, largest, layout));
        return { textBytes, values, threadBytes };
      },
    };
  } catch (error) {
    close();
    throw error;
  }
}
