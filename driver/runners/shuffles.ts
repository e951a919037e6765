// Both runners take a shuffle's meaning from the file that `hadoop jar -conf` takes by hand.
import type { Shuffle } from "./runner";
import { readSettings, type Settings } from "./settings";

export function readShuffle(shuffle: Shuffle): Settings {
  return readSettings(`shuffles/${shuffle}.xml`);
}

/** How many leading fields the shuffle sorts by, and how many choose the reducer. `gather` need not be sorted at all. */
export function describeShuffle(shuffle: Shuffle): { keyFields: number; partitionFields: number } {
  const settings = readShuffle(shuffle);
  return {
    keyFields: Number(settings["stream.num.map.output.key.fields"]),
    partitionFields: Number(settings["mapreduce.partition.keypartitioner.options"].replace("-k1,", "")),
  };
}
