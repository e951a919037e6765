// Small-star, map (Kiveris et al., 2014): each pair goes to its larger end.
import { mapPairs } from "../lib/task/map-lines";

mapPairs((a, b, out): void => {
  if (a > b) out.emit(a, b);
  if (b > a) out.emit(b, a);
});
