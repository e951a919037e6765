import { CcfError, codeOf, Exit, messageOf } from "../../lib/base/errors";
import { escapeControls } from "../../lib/base/text";

const DISK_REMEDY = "Free some space, or choose another disk with -o, --state or --work-dir.";

const SYSTEM_ERRORS: Record<string, string> = {
  ENOSPC: `the disk is full. ${DISK_REMEDY}`,
  EDQUOT: `the disk quota is used up. ${DISK_REMEDY}`,
  EFBIG: "a file reached the size limit. Raise it (ulimit -f), or choose another disk.",
  EMFILE: "too many files are open. Raise the limit (ulimit -n), or use fewer --reducers.",
  EACCES: "permission denied. Choose another path, or grant access.",
  EROFS: "the file system is read-only. Choose another path.",
};

/** Any error as one with an exit code and, where the system gave the cause, a remedy. */
export function explainFailure(error: unknown): CcfError {
  if (error instanceof CcfError) return error;
  const code = codeOf(error);
  const detail = escapeControls(messageOf(error));
  const message =
    code === undefined
      ? `unexpected failure: ${(error as Error | undefined)?.stack ?? detail}`
      : code in SYSTEM_ERRORS
        ? `${SYSTEM_ERRORS[code]} (${detail})`
        : detail;
  return new CcfError(Exit.failed, message, { cause: error });
}
