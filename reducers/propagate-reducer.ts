// Hash-Min, reduce (as in PEGASUS). The smallest label on offer arrives first; the node takes it, and offers it to
// each sender in turn.
import { Counter } from "../lib/task/counters";
import { type Rest, reduceSorted } from "../lib/task/reduce-lines";

reduceSorted((node, first, out): Rest => {
  const [offered, sender] = first.split("\t");
  const label = offered < node ? offered : node;
  if (sender !== undefined && label !== node) out.count();
  out.emit(node, label, node);
  const answer = (offer: string): void => {
    const tab = offer.indexOf("\t");
    if (tab >= 0) out.emit(offer.slice(tab + 1), label, node);
  };
  answer(first);
  return answer;
}, Counter.changes);
