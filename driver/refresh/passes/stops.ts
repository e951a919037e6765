// Where a pass's skipper stopped in each block. A later pass that wants no other rows replays that, and need not look
// at the rows in between.
import { sharedWords } from "../../../lib/base/bytes";
import type { FastSkipper } from "../../../lib/generation/pass";

/** Two for each stop. The system backs only those that get used. */
const MOST_WORDS: number = 2 ** 22;

/** It survives `postMessage`. */
export interface Stops {
  /** For each block, where its stops start in `words`; 0 if they found no room. */
  starts: Int32Array;
  /** The number of words taken, and then for each stop its place and the rows before it. */
  words: Int32Array;
}

export function createStops(blocks: number): Stops {
  return { starts: sharedWords(blocks), words: sharedWords(MOST_WORDS) };
}

/** Lends `scan` a skipper for one block, which replays its stops or else notes those of `fast`. */
export function withStops(
  { starts, words }: Stops,
  block: number,
  fast: FastSkipper,
  scan: (skipper: FastSkipper) => void,
): void {
  const { totals } = fast;
  let next = starts[block];
  if (next > 0) {
    totals[1] = 0;
    const replay = (): number => {
      totals[0] = words[next + 1];
      next += 2;
      return words[next - 2];
    };
    scan({ totals, skip: replay });
  } else if (words[0] >= MOST_WORDS) scan(fast);
  else {
    const noted: number[] = [];
    const skip = (start: number, stop: number): number => {
      const at = fast.skip(start, stop);
      noted.push(at, totals[0]);
      return at;
    };
    scan({ totals, skip });
    const start = 1 + Atomics.add(words, 0, noted.length);
    if (start + noted.length > MOST_WORDS) return;
    words.set(noted, start);
    starts[block] = start;
  }
}
