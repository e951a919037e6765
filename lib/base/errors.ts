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

  constructor(
    readonly exitCode: ExitCode,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

export function usageError(message: string): CcfError {
  return new CcfError(Exit.usage, message);
}

/** What is wrong with an input. Users' text in it is already escaped. */
export interface InputFault {
  /** The file, as messages name it, and for a fault of one line its number from 1. */
  file: string;
  line?: number;
  /** With no full stop. It names no option, so it holds for any file that is read: edges, labels or a list. */
  cause: string;
  /** Whole sentences, which may name the options for reading edges. */
  remedy?: string;
}

/** A fault of an input, in fields, so that a caller can give it another name or remedy. */
export class InputError extends CcfError {
  constructor(
    readonly fault: InputFault,
    exitCode: ExitCode = Exit.badInput,
    options?: ErrorOptions,
  ) {
    super(exitCode, describeFault(fault), options);
  }
}

export function describeFault({ file, line, cause, remedy }: InputFault): string {
  return `${file}${line === undefined ? "" : `:${line}`}: ${cause}.${remedy ? ` ${remedy}` : ""}`;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The system's name for an error, such as `ENOENT`. */
export function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** Undefined if the action throws. */
export function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
