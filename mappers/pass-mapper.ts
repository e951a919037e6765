// A pass over a generation's labels, map only. What it is to find, count or change comes with the job, as a file.
import { STDOUT, writeAll } from "../lib/base/sync-io";
import { openPass, unpackSpec } from "../lib/generation/pass-spec";
import { type Table, TallyCounter } from "../lib/generation/tables";
import { BlockCutter } from "../lib/rows/line-blocks";
import { runByteTask, type Steps } from "../lib/task/byte-task";
import { GenerationSetting, readSetting, TASK_NUMBER_VARIABLE } from "../lib/task/generation-settings";
import { readShipped } from "../lib/task/shipped";

runByteTask("map", ({ out, count }): Steps => {
  const table = readSetting(GenerationSetting.table) as Table;
  const write = (piece: Buffer): void => {
    writeAll(STDOUT, piece);
    out.bytes += piece.length;
  };
  const pass = openPass(unpackSpec(readShipped(readSetting(GenerationSetting.pass))), { [table]: write });
  const cutter = new BlockCutter((block) => pass.take(block));
  return {
    intake: {
      get rows(): number {
        return pass.reading.rows;
      },
      get bytes(): number {
        return pass.reading.bytes;
      },
      write: (chunk) => cutter.write(chunk),
      finish: () => cutter.finish(),
    },
    end(): void {
      const written = pass.end(readSetting(TASK_NUMBER_VARIABLE) === "0")[table];
      out.rows = written?.rows ?? 0;
      count(TallyCounter.written, written?.checksum ?? 0);
      count(TallyCounter.read, pass.reading.checksum);
      count(TallyCounter.badRows, pass.reading.badRows);
    },
  };
});
