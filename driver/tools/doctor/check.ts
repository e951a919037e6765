import type { Context } from "../../base/log";
import type { RunOptions } from "../../base/run-options";

export interface Check {
  name: string;
  /** It is passed over after an earlier failure, which it could only repeat. */
  needsOthers?: boolean;
  /** Says what it found, or throws what is wrong and how to mend it. */
  run(options: RunOptions, context: Context): Promise<string>;
}
