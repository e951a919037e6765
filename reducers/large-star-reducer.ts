// Large-star, reduce (Kiveris et al., 2014), after the iterate mapper: a node's larger neighbours move to the
// smallest of it and its neighbours.
import { Counter } from "../lib/task/counters";
import { type Rest, reduceSorted } from "../lib/task/reduce-lines";

reduceSorted((node, first, out): Rest => {
  const smallest = first < node ? first : node;
  const move = (neighbour: string): void => {
    if (neighbour < node) return;
    out.emit(neighbour, smallest);
    if (smallest !== node) out.count();
  };
  move(first);
  return move;
}, Counter.changes);
