// Compression of `label-prop`, reduce: each edge between two labels becomes a pair of those labels.
import { type Rest, reduceSorted } from "../lib/task/reduce-lines";

reduceSorted((_, first, out): Rest => {
  const own = first.slice(1);
  return (value): void => {
    const other = value.slice(1);
    if (other < own) out.emit(own, other);
  };
});
