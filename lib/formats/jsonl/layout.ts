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
  /** A row that lacks one of these `slots`, and has a field that is not in `names`, may have it by another name. */
  usual?: { slots: number[]; names: string[] };
  /** The input's first rows lack these `slots` and all have `names`. A row with the reverse shows their former name. */
  late?: { slots: number[]; names: string[] };
  /** The indexes of `fields` that no row has had yet. A parser reports those that it finds. */
  unseen: number[];
  encoding: Encoding;
}
