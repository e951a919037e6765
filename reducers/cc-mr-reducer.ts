// CC-MR, reduce (Seidl, Boden and Fries, 2012), over directed records. A node that is smaller than its neighbours
// keeps them. Any other hands them to the smallest.
import { Counter } from "../lib/task/counters";
import { type Rest, reduceSorted } from "../lib/task/reduce-lines";

reduceSorted((node, smallest, out): Rest => {
  if (node < smallest) {
    out.emit(node, smallest);
    return (neighbour): void => out.emit(node, neighbour);
  }
  let hasLarger = false;
  return (neighbour): void => {
    out.emit(smallest, neighbour);
    out.emit(neighbour, smallest);
    out.count();
    if (neighbour > node && !hasLarger) out.emit(node, smallest);
    hasLarger = neighbour > node;
  };
}, Counter.changes);
