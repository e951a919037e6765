// From a batch's packed IDs to what a table that knows IDs by their text needs of them.
import * as L from "../layout";
import { hashText } from "./hashes";
import { spellId } from "./spell";

/**
 * Writes each of the batch's first refs as words: its length in bytes, and then its text, filled up with zeros. The
 * index of each ID's first word goes to `starts`, and the hash of its text to `hashes`. Returns the end of the words.
 */
export function spellKeys(refCount: u32, starts: usize, hashes: usize, to: usize): usize {
  let at = to;
  for (let i: u32 = 0; i < refCount; i++) {
    const end = inline.always(spellId(load<i32>(L.BATCH_REFS + 4 * i), L.BATCH_WORDS, at + 4));
    store<u32>(end, 0);
    store<u32>(at, end - at - 4);
    store<u32>(starts + 4 * i, at >> 2);
    at = (end + 3) & ~3;
  }
  // This is a loop of its own, since a vector that has just been stored in pieces is slow to load.
  for (let i: u32 = 0; i < refCount; i++) {
    const key = load<u32>(starts + 4 * i) << 2;
    store<i32>(hashes + 4 * i, inline.always(hashText(key + 4, key + 4 + load<u32>(key))));
  }
  return at;
}
