// The census of more components than the driver can count, reduce. It writes `size TAB count` for each size of this
// reducer's components, and `key TAB size TAB L` for the largest of them.
import { Census } from "../lib/graph/census";
import { type LineSteps, runLineTask } from "../lib/task/line-task";
import { gatherValues } from "../lib/task/reduce-lines";

runLineTask("reduce", ({ writer }): LineSteps => {
  const census = new Census<string>((a, b) => a < b);
  const { line, end } = gatherValues((key, counts): void => {
    census.add(
      key,
      counts.reduce((sum, count) => sum + Number(count), 0),
    );
  });
  return {
    line,
    end(): void {
      end();
      const { histogram, largest } = census.result((key) => key);
      for (const [size, count] of histogram) writer.text(`${size}\t${count}`).endRow();
      for (const { label, size } of largest) writer.text(`${label}\t${size}\tL`).endRow();
    },
  };
});
