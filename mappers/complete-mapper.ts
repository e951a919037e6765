// The last job of `ccf`, `star` and `cc-mr`, map. Their pairs join each node but a root to its root, either way
// round. This adds the roots, and from the first pairs the lone nodes, each as its own label.
import { Counter } from "../lib/task/counters";
import { mapPairs } from "../lib/task/map-lines";
import { readInputFolder, Setting } from "../lib/task/settings";

/** Roots that were sent lately are not sent again, which spares a giant component's reducer. */
const REMEMBERED_ROOTS = 1024;

const wantsLoneOnly: boolean = readInputFolder() !== process.env[Setting.labelsFolder];
const sent: Set<string> = new Set();

mapPairs((a, b, out): void => {
  out.counters[Counter.labelRows] = (out.counters[Counter.labelRows] ?? 0) + (wantsLoneOnly ? 0 : 1);
  if (wantsLoneOnly && a !== b) return;
  const root = a < b ? a : b;
  if (a !== b) out.emit(a < b ? b : a, root);
  if (sent.has(root)) return;
  if (sent.size === REMEMBERED_ROOTS) sent.clear();
  sent.add(root);
  out.emit(root, root);
});
