import { isatty } from "node:tty";
import type { createLogUpdate } from "log-update";
import { STDERR, STDOUT } from "../../lib/base/sync-io";
import type { Log, Progress } from "../base/log";
import { bundlePath } from "../base/paths";
import { openStderr, writeStderr } from "../base/stderr";

export interface Verbosity {
  /** Only warnings and errors are printed. */
  quiet?: boolean;
}

/** Short runs show no progress, and long ones redraw it no more often than this. */
const FIRST_DRAW_MS = 500;
const REDRAW_MS = 200;
const BAR_WIDTH = 24;

type ProgressLine = ReturnType<typeof createLogUpdate>;

function openProgressLine(): ProgressLine {
  const { createLogUpdate }: typeof import("log-update") = require(bundlePath("log-update"));
  return createLogUpdate(openStderr(), { showCursor: true });
}

function drawProgress({ step, fraction }: Progress, seconds: number): string {
  if (fraction === undefined) return `${step}, ${seconds} s`;
  const done = Math.min(1, fraction);
  return `[${"#".repeat(done * BAR_WIDTH).padEnd(BAR_WIDTH)}] ${Math.floor(100 * done)}% ${step}, ${seconds} s`;
}

/** Messages on standard error and, if that is a terminal, one line of progress below them. */
export function openTerminalLog({ quiet }: Verbosity): Log & { close(): void } {
  const started = Date.now();
  let latest: Progress | undefined;
  let progressLine: ProgressLine | undefined;
  const erase = (): void => progressLine?.clear();
  const print = (line: string): void => {
    erase();
    writeStderr(`ccf: ${line}\n`);
  };
  const draw = (): void => {
    const elapsed = Date.now() - started;
    if (latest === undefined || elapsed < FIRST_DRAW_MS) return;
    progressLine ??= openProgressLine();
    progressLine(drawProgress(latest, Math.round(elapsed / 1000)));
  };
  const timer = !quiet && isatty(STDERR) ? setInterval(draw, REDRAW_MS).unref() : undefined;
  return {
    notice: (message: string): void => (quiet ? undefined : print(message)),
    warn: (message: string): void => print(`warning: ${message}`),
    progress(progress: Progress): void {
      // Results that go to the same terminal must not be drawn over.
      latest = progress.isPrinting && isatty(STDOUT) ? undefined : progress;
      if (latest === undefined) erase();
    },
    close(): void {
      clearInterval(timer);
      erase();
    },
  };
}
