// How a file of JSON Lines is read, as plain data. Names have dots for nested fields, and are latin1 strings of UTF-8.
import type { Suspects } from "../common/suspects";
import type { Encoding } from "../text/layout";

export interface JsonLayout {
  format: "jsonl";
  /** `cliques`: all fields of a row link. `list`: a file of `--nodes` or `--exclude`. */
  kind: "edges" | "cliques" | "list";
  /** One for each slot, and then the score's if `hasScore`. */
  fields: string[];
  hasScore: boolean;
  suspects?: Suspects;
  /** The indexes of `fields` that no row has had yet. A parser reports those that it finds. */
  unseen: number[];
  /** The names of `--id` before the one that is read, which the first rows lack. A later row may not have them. */
  earlierIds?: string[];
  encoding: Encoding;
}
