import type { InputOptions } from "../base/input-options";
import type { Precedent } from "./detect/evidence";
import type { InputFile } from "./files";
import type { Role } from "./opened";

/** What each file of edges hands on to the next, by its path; null if it has no rows. */
export type Precedents = Map<string, Precedent | null>;

export interface ReadOptions extends InputOptions {
  /**
   * Files of the input, as `listInputFiles` names them, that earlier runs have read, along with all of `--nodes`.
   * Their rows are not read, but the next file may take their columns.
   */
  known?: string[];
  /** A known file that is here is not opened. The reader adds each file that it opens. */
  precedents?: Precedents;
  /** The sorts of dates that the keys have in the known files. The reader adds those of the others. */
  dateSorts?: Set<string>;
  /** The input's files, if the caller has listed them, so that one that arrives later is not read. */
  listed?: InputFile[];
  /** The same for plain rows, and for the options that name files. */
  listedByRole?: Partial<Record<Exclude<Role, "edges"> | "apart" | "together", InputFile[]>>;
}
