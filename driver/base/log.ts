export interface Progress {
  /** What is going on, such as `reading` or a job's name. */
  step: string;
  /** How much of the step is done, from 0 to 1, where that is known. */
  fraction?: number;
  /** Whether the step writes to standard output. */
  isPrinting?: boolean;
}

/** Where a run's messages go. The driver never prints by itself. Users' text in a message is already escaped. */
export interface Log {
  /** A judgement that the run made, or something that it skipped as told. */
  notice(message: string): void;
  /** Something that may make the result other than the user expects. */
  warn(message: string): void;
  progress(progress: Progress): void;
}

/** What every part of a run is given. */
export interface Context {
  log: Log;
  /** Stops the run: children are ended, jobs killed, and the call in progress rejects. */
  signal: AbortSignal;
}

/** Drops every message, for work that is done twice and logged the other time. */
export function silence({ signal }: Context): Context {
  const ignore = (): void => {};
  return { signal, log: { notice: ignore, warn: ignore, progress: ignore } };
}

/** A context that also lists every notice and warning, for a summary. */
export function recordNotices({ log, signal }: Context): { context: Context; notices: string[] } {
  const notices: string[] = [];
  const record = (kind: "notice" | "warn", message: string): void => {
    notices.push(message);
    log[kind](message);
  };
  const recording: Log = { ...log, notice: (text) => record("notice", text), warn: (text) => record("warn", text) };
  return { context: { signal, log: recording }, notices };
}
