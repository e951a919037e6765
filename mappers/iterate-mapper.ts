// CCF-Iterate, map (Kardes et al., 2014): each pair goes to both of its ends.
import { mapPairs } from "../lib/task/map-lines";

mapPairs(
  (a, b, out): void => {
    if (a === b) return;
    out.emit(a, b);
    out.emit(b, a);
  },
  { takesEdgeLists: true },
);
