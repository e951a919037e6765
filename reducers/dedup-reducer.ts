// CCF-Dedup, reduce (Kardes et al., 2014): each pair once.
import { reducePairs } from "../lib/task/reduce-lines";

reducePairs((a, b, out): void => out.emit(a, b));
