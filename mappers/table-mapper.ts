// Takes one table of a generation from the rows of the jobs that found its entities, map only, and sums it.
import { LF, PADDING, viewOf } from "../lib/base/bytes";
import { TallyCounter } from "../lib/generation/tables";
import { MAX_ROW_BYTES, tallyLines } from "../lib/rows/stored-rows";
import { GenerationSetting, readSetting } from "../lib/task/generation-settings";
import { type LineSteps, runLineTask } from "../lib/task/line-task";

runLineTask("map", ({ writer, counters }): LineSteps => {
  const prefix = `${readSetting(GenerationSetting.table)}\t`;
  const bytes = Buffer.alloc(MAX_ROW_BYTES + PADDING);
  const view = viewOf(bytes);
  let checksum = 0;
  return {
    line(text: string): void {
      if (!text.startsWith(prefix)) return;
      const end = bytes.write(text, "latin1");
      bytes[end] = LF;
      checksum = (checksum + tallyLines(view, prefix.length, end + 1).checksum) >>> 0;
      writer.copy(view, prefix.length, end).endRow();
    },
    end(): void {
      counters[TallyCounter.written] = checksum;
    },
  };
});
