// Compression of `label-prop`, map: a node gets its own label, then its neighbours'.
import { Side } from "../lib/rows/side";
import { mapPairs } from "../lib/task/map-lines";

mapPairs((node, label, out, sender): void => out.emit(node, (sender === node ? Side.own : Side.other) + label), {
  takesTriples: true,
});
