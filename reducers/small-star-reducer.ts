// Small-star, reduce (Kiveris et al., 2014): a node and its smaller neighbours move to the smallest of them.
import { Counter } from "../lib/task/counters";
import { type Rest, reduceSorted } from "../lib/task/reduce-lines";

reduceSorted((node, smallest, out): Rest => {
  out.emit(node, smallest);
  return (neighbour): void => {
    out.emit(neighbour, smallest);
    out.count();
  };
}, Counter.changes);
