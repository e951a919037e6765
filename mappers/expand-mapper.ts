// The join that undoes a compression of `label-prop`, map. A label gets its component, from the plain pairs that
// solve the compressed graph, and then the nodes that bear it.
import { Side } from "../lib/rows/side";
import { mapPairs } from "../lib/task/map-lines";

mapPairs(
  (node, label, out, sender): void => {
    if (sender === undefined) out.emit(node, Side.own + label);
    else if (sender === node) out.emit(label, Side.other + node);
  },
  { takesTriples: true },
);
