// The join that undoes a compression of `label-prop`, reduce. A label that touched no other is its own component.
import { Side } from "../lib/rows/side";
import { type Rest, reduceSorted } from "../lib/task/reduce-lines";

reduceSorted((label, first, out): Rest => {
  const isSolved = first.startsWith(Side.own);
  const component = isSolved ? first.slice(1) : label;
  const take = (value: string): void => out.emit(value.slice(1), component);
  if (!isSolved) take(first);
  return take;
});
