// The first pass of the classic algorithms, map only: the user's own files become plain pairs.
import { runByteTask, type Steps } from "../lib/task/byte-task";
import { takeRawSplit } from "../lib/task/pair-intake";

runByteTask("map", (task): Steps => {
  const { batch } = task.out;
  return { intake: takeRawSplit(task, batch), end: () => batch.flush() };
});
