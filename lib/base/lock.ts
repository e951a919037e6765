// A mutex for threads, which spins for a moment before it sleeps (Drepper, "Futexes Are Tricky", 2011).

const FREE = 0;
const HELD = 1;
const AWAITED = 2;
/** About 30 microseconds: a few times as long as a table is held, and about what sleeping and waking cost. */
const SPINS = 4000;

/** It survives `postMessage`. */
export type Lock = Int32Array;

/** With a cache line of its own. */
export function createLock(): Lock {
  return new Int32Array(new SharedArrayBuffer(128), 64, 1);
}

export function acquire(lock: Lock): void {
  for (let spin = 0; spin < SPINS; spin++) {
    if (Atomics.load(lock, 0) === FREE && Atomics.compareExchange(lock, 0, FREE, HELD) === FREE) return;
  }
  while (Atomics.exchange(lock, 0, AWAITED) !== FREE) Atomics.wait(lock, 0, AWAITED);
}

export function release(lock: Lock): void {
  if (Atomics.exchange(lock, 0, FREE) === AWAITED) Atomics.notify(lock, 0, 1);
}
