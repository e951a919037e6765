// CCF-Dedup, map (Kardes et al., 2014): the whole pair is the key.
import { mapPairs } from "../lib/task/map-lines";

mapPairs((a, b, out): void => out.emit(a, b));
