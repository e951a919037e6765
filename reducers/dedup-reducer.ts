// CCF-Dedup, reduce (Kardes et al., 2014): each pair once.
import { type Rest, reduceSorted } from "../lib/task/reduce-lines";

reduceSorted((a, first, out): Rest => {
  out.emit(a, first);
  return (b): void => out.emit(a, b);
});
