// The stored rows of an output, on their way to a writer. Each reading counts them, and tests any checksum.
import { PassThrough } from "node:stream";
import { pipeline } from "node:stream/promises";
import { CcfError, Exit } from "../../../lib/base/errors";
import { createLock } from "../../../lib/base/lock";
import { escapeControls } from "../../../lib/base/text";
import { type Encoded, joinEncoded } from "../../../lib/formats/output/form";
import { selectIds } from "../../../lib/generation/id-search";
import type { Reading } from "../../../lib/generation/pass";
import { openPass, type PassSpec } from "../../../lib/generation/pass-spec";
import { NumberedIds } from "../../../lib/graph/numbered-ids";
import type { PairBatch } from "../../../lib/ids/pair-batch";
import type { RowWriter } from "../../../lib/rows/row-writer";
import type { Context } from "../../base/log";
import { blameChange, confirmListed } from "../../input/unchanged";
import { streamRows } from "../../jobs/job-input";
import { readBlocks } from "../../labels/blocks";
import { readLabels } from "../../labels/read";
import type { RowSource } from "../../labels/write";
import { readPass } from "../../refresh/passes/read-pass";
import { checkReading, type LabelSource } from "../lookup/source";

/** A search for nothing, which still counts the lines that are no rows. */
function describeCheck({ checksum, summary }: LabelSource): PassSpec {
  const ids = selectIds(NumberedIds.sizedFor(0, 0));
  const hasMoreCells = summary?.thresholds !== undefined;
  return { kind: "find", cell: "node", ids, hasMoreCells, isChecked: checksum !== undefined };
}

/** A pass adds a line feed to a file that ends within a row, and so reads more bytes than there are. */
function checkLines(source: LabelSource, reading: Reading): void {
  checkReading(source, reading);
  if (reading.bytes === source.files.reduce((sum, { bytes }) => sum + bytes, 0)) return;
  throw new CcfError(Exit.failed, `${escapeControls(source.path)} is damaged: a part ends within a row.`);
}

/** If `isPrinted`, all rows are checked before the first is given, since what is printed cannot be taken back. */
async function* copyLines(source: LabelSource, isPrinted: boolean, context: Context): AsyncGenerator<Buffer> {
  const { store, files, threads } = source;
  const spec = describeCheck(source);
  const first = { step: "checking", spec, files, findsFew: true };
  if (isPrinted) await readPass(store, first, (reading) => checkLines(source, reading), threads).next();
  const pass = openPass(spec, { labels: (): void => {} });
  const pieces: Buffer[] = [];
  const blocks = readBlocks(store, files, (block): void => {
    pass.take(block);
    if (pass.reading.badRows === 0) pieces.push(Buffer.from(block.bytes.subarray(block.start, block.stop)));
  });
  for await (const _ of blocks) {
    context.signal.throwIfAborted();
    yield* pieces.splice(0);
  }
  checkLines(source, pass.reading);
  yield* pieces;
}

/** Returns a function that takes, for each row of `width` cells, a pair of its node and each other cell. */
function joinCells(out: RowWriter, width: number): (pairs: PairBatch) => void {
  let column = 1;
  return (pairs): void => {
    for (let i = 0; i < pairs.refCount; i += 2) {
      if (column === 1) out.batchId(pairs, i);
      out.tab().batchId(pairs, i + 1);
      if (++column < width) continue;
      out.endRow();
      column = 1;
    }
  };
}

/** Groups, CSV and Parquet go through the reader of labels. */
async function* convertRows(source: LabelSource, width: number, context: Context): AsyncGenerator<Buffer> {
  const stream = new PassThrough();
  const reading = streamRows(
    (out, afterBlock) => readLabels(source, { width, afterBlock }, context, joinCells(out, width)),
    (pieces) => pipeline(pieces, stream),
  );
  reading.catch((error: Error) => stream.destroy(error));
  yield* stream;
  checkReading(source, { rows: (await reading).rows, badRows: 0 });
}

/** `width` counts the cells of a row. */
export function openRows(source: LabelSource, width: number, isPrinted: boolean, context: Context): RowSource {
  const { store, files, isPlain, threads } = source;

  async function* text(): AsyncGenerator<Buffer> {
    try {
      yield* isPlain ? copyLines(source, isPrinted, context) : convertRows(source, width, context);
    } catch (error) {
      await blameChange(error, files, context);
    }
    await confirmListed(files, context);
  }

  const appendEncoded: RowSource["appendEncoded"] = async (form, fd, offset): Promise<Encoded> => {
    const size = new Float64Array(new SharedArrayBuffer(8)).fill(offset);
    const copyTo = { fds: [fd], lock: createLock(), encoding: { form, size } };
    const { reading, encoded } = await threads
      .run({ step: "writing", spec: describeCheck(source), files, copyTo })
      .catch((error: unknown) => blameChange(error, files, context));
    await confirmListed(files, context);
    checkLines(source, reading);
    return joinEncoded(encoded);
  };

  return { text, appendEncoded: isPlain && store.isLocal ? appendEncoded : undefined };
}
