import type { InputOptions } from "../base/input-options";
import type { StoredFile } from "../storage/store";

export interface ReadOptions extends InputOptions {
  /** Files of the input, as `listInputFiles` names them, that earlier runs have read. They only lend their layout. */
  known?: string[];
  /** The input's files, if the caller has listed them, so that one that arrives later is not read. */
  listed?: StoredFile[];
}
