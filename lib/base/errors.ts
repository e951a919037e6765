export const Exit = {
  done: 0,
  failed: 1,
  usage: 2,
  badInput: 3,
  notConverged: 4,
  locked: 5,
  checkFailed: 6,
} as const;

export type ExitCode = (typeof Exit)[keyof typeof Exit];

/** A failure that the user can act on. Its message names the cause and the remedy. */
export class CcfError extends Error {
  override readonly name: string = "CcfError";
  readonly exitCode: ExitCode;

  constructor(exitCode: ExitCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.exitCode = exitCode;
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The system's name for an error, such as `ENOENT`. */
export function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}
