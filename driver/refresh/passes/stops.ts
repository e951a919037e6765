// The rows at which a pass stopped in each block. A later pass that wants no other rows goes straight to those.
import { sharedWords } from "../../../lib/base/bytes";
import type { SearchPass } from "../../../lib/generation/search-pass";
import type { LineBlock } from "../../../lib/rows/line-blocks";

/** The room for all blocks' stops. The system backs only the words that get used. */
const MOST_WORDS: number = 2 ** 22;

/** It survives `postMessage`. */
export interface Stops {
  /** For each block, where its entry starts in `words`; 0 if it found no room. */
  starts: Int32Array;
  /** The number of words taken, and then the entries: a block's number of lines, the entry's end, and its rows. */
  words: Int32Array;
}

export function createStops(blocks: number): Stops {
  return { starts: sharedWords(blocks), words: sharedWords(MOST_WORDS) };
}

/** Gives a block to a pass. If the block's stops are known, the pass visits only those. Otherwise its own are noted. */
export function takeWithStops(pass: SearchPass, block: LineBlock, number: number, { starts, words }: Stops): void {
  const known = starts[number];
  if (known > 0) {
    pass.retake(block, { lines: words[known], checksum: 0, rows: words.subarray(known + 2, words[known + 1]) });
    return;
  }
  pass.take(block, ({ lines, rows }): void => {
    if (words[0] >= MOST_WORDS) return;
    const start = 1 + Atomics.add(words, 0, 2 + rows.length);
    const end = start + 2 + rows.length;
    if (end > MOST_WORDS) return;
    words.set([lines, end], start);
    words.set(rows, start + 2);
    starts[number] = start;
  });
}
