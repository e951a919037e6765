import { CcfError, Exit } from "../../lib/base/errors";
import type { InputOptions } from "../base/input-options";
import type { Context } from "../base/log";

/** The context for listing and reading input. Under `--strict`, its warnings throw exit 3. */
export function applyStrict(context: Context, { strict }: InputOptions): Context {
  if (!strict) return context;
  const { log, signal } = context;
  const warn = (message: string): never => {
    throw new CcfError(Exit.badInput, `${message} (--strict makes this warning an error.)`);
  };
  return { signal, log: { notice: log.notice.bind(log), progress: log.progress.bind(log), warn } };
}
