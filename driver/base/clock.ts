/** Milliseconds on a clock that never goes back. `performance.now()` would load a dozen of Node's modules first. */
export function now(): number {
  return 1000 * process.uptime();
}

/** Seconds since a `now()`, to the millisecond. */
export function secondsSince(start: number): number {
  return Math.round(now() - start) / 1000;
}
