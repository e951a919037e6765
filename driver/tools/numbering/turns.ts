import { setImmediate } from "node:timers/promises";

const STEPS_PER_TURN: number = 2 ** 16;

/** Lets a signal in, and throws if one has come. */
export async function giveTurn(signal: AbortSignal): Promise<void> {
  await setImmediate();
  signal.throwIfAborted();
}

/** Calls `visit` with each number below `count`. A signal ends it. */
export async function forEachBelow(count: number, signal: AbortSignal, visit: (index: number) => void): Promise<void> {
  for (let start = 0; start < count; start += STEPS_PER_TURN) {
    for (let index = start, end = Math.min(count, start + STEPS_PER_TURN); index < end; index++) visit(index);
    await giveTurn(signal);
  }
}
