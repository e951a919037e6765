// `--output-format groups`, map: each node goes to its label. The dedup reducer writes them in order, and the driver
// joins the rows, since Hadoop would hold a giant component's line in memory.
import { mapPairs } from "../lib/task/map-lines";

mapPairs((node, label, out): void => out.emit(label, node));
