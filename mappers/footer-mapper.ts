// Hands the driver a Parquet file's footer and first rows. `hadoop fs` cannot read from the middle of a file.
import { KiB } from "../lib/base/bytes";
import { loadParquet } from "../lib/formats/parquet/bundle";
import { type FooterNote, type FooterReport, TASK_READING } from "../lib/formats/parquet/layout";
import { runByteTask, type Steps, takeBytes } from "../lib/task/byte-task";
import { readNumber, Setting } from "../lib/task/settings";
import { SplitCounter } from "../lib/task/split";

/** A line between jobs is at most 256 KiB. */
const PIECE_BYTES: number = 96 * KiB;

const { ParquetFault, ParquetSpool, readerOf, sampleRows } = loadParquet(TASK_READING.bundle);

function describeFile(spool: InstanceType<typeof ParquetSpool>): FooterReport {
  const maxPageBytes = readNumber(Setting.maxPageBytes) ?? 0;
  try {
    const footer = spool.readFooter(maxPageBytes);
    const tail = readerOf(spool.fd)(footer.start, spool.size - footer.start).toString("base64");
    return { size: spool.size, tail, sample: sampleRows(spool.fd, footer, { ...TASK_READING, maxPageBytes }) };
  } catch (error) {
    if (error instanceof ParquetFault) return { refusal: error.fault };
    throw error;
  }
}

runByteTask("map", (task): Steps => {
  const spool = new ParquetSpool();
  return {
    intake: takeBytes((chunk: Buffer): void => spool.write(chunk)),
    end(): void {
      const report = Buffer.from(JSON.stringify(describeFile(spool)));
      for (let at = 0; at < report.length; at += PIECE_BYTES) {
        task.note({ piece: report.toString("base64", at, at + PIECE_BYTES) } satisfies FooterNote);
        task.count(SplitCounter.notes, 1);
      }
    },
  };
});
