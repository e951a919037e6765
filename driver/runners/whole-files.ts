import type { RawInput } from "./runner";

/** Files that no mapper can read a part of. One mapper may get several, if the size of the `largest` is given. */
export interface WholeFiles extends RawInput {
  whole: { largest?: number };
}
