function isPrime(value: number): boolean {
  for (let divisor = 2; divisor * divisor <= value; divisor++) if (value % divisor === 0) return false;
  return true;
}

/** The first count from `wanted` on that spreads decimal IDs well under Hadoop's hash: 1, or a prime other than 31. */
export function roundReducers(wanted: number): number {
  let count = Math.max(1, Math.ceil(wanted));
  while (!isPrime(count) || count === 31) count++;
  return count;
}
