// CCF-Iterate, reduce, without secondary sort (Kardes et al., 2014). The neighbours arrive in any order, and are held.
import { Counter } from "../lib/task/counters";
import { reduceLists } from "../lib/task/reduce-lines";

reduceLists((node, neighbours, out): void => {
  const smallest = neighbours.reduce((a, b) => (b < a ? b : a));
  if (smallest >= node) return;
  out.emit(node, smallest);
  // Sorting brings repeats together. A Set would fail at 16,777,216 neighbours.
  let previous = smallest;
  for (const neighbour of neighbours.sort()) {
    if (neighbour === previous) continue;
    out.emit(neighbour, smallest);
    out.count();
    previous = neighbour;
  }
}, Counter.newPair);
