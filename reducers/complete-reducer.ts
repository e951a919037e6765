// The last job of `ccf`, `star` and `cc-mr`, reduce: a node's smallest value is its label.
import { type Rest, reduceSorted } from "../lib/task/reduce-lines";

reduceSorted((node, label, out): Rest => {
  out.emit(node, label);
  return (other): void => {
    if (other !== node) throw new Error("a node has two labels, so the pairs have not converged.");
  };
});
