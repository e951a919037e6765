// CCF-Iterate, reduce, with secondary sort (Kardes et al., 2014). The smallest neighbour arrives first, so nothing
// is held, whatever the node's degree.
import { Counter } from "../lib/task/counters";
import { type Rest, reduceSorted } from "../lib/task/reduce-lines";

reduceSorted((node, smallest, out): Rest => {
  if (smallest >= node) return undefined;
  out.emit(node, smallest);
  return (neighbour): void => {
    out.emit(neighbour, smallest);
    out.count();
  };
}, Counter.newPair);
