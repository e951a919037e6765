/** Keeps the compiler from dropping the loads. */
const sink: Int32Array = new Int32Array(1);

/**
 * Brings `words` at the first `count` of `indexes` into the processor's cache. JavaScript has no instruction for that,
 * so it loads them, in a loop with as little else as can be: the fewer instructions lie between two loads, the more
 * cache misses are under way at once. A miss then costs a third of what it does in a loop that uses what it loads.
 */
export function prefetch(words: Int32Array, indexes: Int32Array, count: number): void {
  let sum = 0;
  let i = 0;
  for (; i + 8 <= count; i = (i + 8) | 0) {
    sum ^= words[indexes[i]] ^ words[indexes[(i + 1) | 0]] ^ words[indexes[(i + 2) | 0]] ^ words[indexes[(i + 3) | 0]];
    sum ^=
      words[indexes[(i + 4) | 0]] ^
      words[indexes[(i + 5) | 0]] ^
      words[indexes[(i + 6) | 0]] ^
      words[indexes[(i + 7) | 0]];
  }
  for (; i < count; i++) sum ^= words[indexes[i]];
  sink[0] = sum;
}
