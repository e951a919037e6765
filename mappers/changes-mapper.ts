// The changes job of a refresh, map: a node's old label and its new one both go to that node.
import { Age } from "../lib/rows/changes";
import { runByteTask, type Steps, takeRows } from "../lib/task/byte-task";
import { readInputFolder, Setting } from "../lib/task/settings";

const isNew: boolean = readInputFolder() === process.env[Setting.labelsFolder];
const age: number = isNew ? Age.new : Age.old;

runByteTask(
  "map",
  ({ order, out }): Steps => ({
    intake: takeRows(({ view, start, middle, end }): void => {
      out.key(view, start, middle, order).tab().byte(age);
      out.copy(view, middle + 1, end).endRow();
    }),
  }),
);
