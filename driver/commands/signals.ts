/** The signals after which a command cleans up. */
export const SIGNALS: NodeJS.Signals[] = ["SIGINT", "SIGTERM"];

/** Dying of the signal tells a shell or systemd why the run ended. */
export function dieOf(signal: NodeJS.Signals): void {
  process.removeAllListeners(signal).kill(process.pid, signal);
}
