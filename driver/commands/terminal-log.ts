import { STDERR, STDOUT } from "../../lib/base/sync-io";
import type { Log, Progress } from "../base/log";
import { writeStderr } from "../base/stderr";
import { isTerminal } from "../base/terminal";

export interface Verbosity {
  /** Only warnings and errors are printed. */
  quiet?: boolean;
}

/** Short runs show no progress, and long ones redraw it no more often than this. */
const FIRST_DRAW_MS = 500;
const REDRAW_MS = 200;
const BAR_WIDTH = 24;
const CLEAR_LINE = "\r\x1b[K";

function drawProgress({ step, fraction }: Progress, seconds: number): string {
  if (fraction === undefined) return `${step}, ${seconds} s`;
  const done = Math.min(1, fraction);
  return `[${"#".repeat(done * BAR_WIDTH).padEnd(BAR_WIDTH)}] ${Math.floor(100 * done)}% ${step}, ${seconds} s`;
}

/** Messages on standard error and, if that is a terminal, one line of progress below them. */
export function openTerminalLog({ quiet }: Verbosity): Log & { close(): void } {
  const started = Date.now();
  let latest: Progress | undefined;
  let isDrawn = false;
  const erase = (): void => {
    if (isDrawn) writeStderr(CLEAR_LINE);
    isDrawn = false;
  };
  const print = (line: string): void => {
    erase();
    writeStderr(`ccf: ${line}\n`);
  };
  const draw = (): void => {
    const elapsed = Date.now() - started;
    if (latest === undefined || elapsed < FIRST_DRAW_MS) return;
    const line = drawProgress(latest, Math.round(elapsed / 1000));
    writeStderr(CLEAR_LINE + line.slice(0, (process.stderr.columns || 80) - 1));
    isDrawn = true;
  };
  const timer = !quiet && isTerminal(STDERR) ? setInterval(draw, REDRAW_MS).unref() : undefined;
  return {
    notice: (message: string): void => (quiet ? undefined : print(message)),
    warn: (message: string): void => print(`warning: ${message}`),
    progress(progress: Progress): void {
      // Results that go to the same terminal must not be drawn over.
      latest = progress.isPrinting && isTerminal(STDOUT) ? undefined : progress;
      if (latest === undefined) erase();
    },
    close(): void {
      clearInterval(timer);
      erase();
    },
  };
}
