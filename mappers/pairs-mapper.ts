// The first pass of the classic algorithms, map only: the user's own files become plain pairs.
import { type Intake, runByteTask, type Steps } from "../lib/task/byte-task";
import { takeRawSplit } from "../lib/task/split-intake";

runByteTask("map", (task): Steps => {
  const { batch } = task.out;
  return { intake: takeRawSplit(task, batch) as Intake, end: () => batch.flush() };
});
