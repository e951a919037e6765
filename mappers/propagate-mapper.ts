// Hash-Min, map (as in PEGASUS). A row `node label sender` offers a node its neighbour's label, and keeps the edge;
// a node's own label has itself as the sender. At first there are plain pairs, and each node is its own label.
import { mapPairs } from "../lib/task/map-lines";

mapPairs(
  (node, label, out, sender): void => {
    // With no sender, a node's own label sorts before the same label from a neighbour.
    if (sender === node || (sender === undefined && node === label)) {
      out.emit(node, label);
    } else if (sender !== undefined) {
      out.emit(node, `${label}\t${sender}`);
    } else {
      out.emit(node, `${label}\t${label}`);
      out.emit(label, `${node}\t${node}`);
    }
  },
  { takesTriples: true },
);
