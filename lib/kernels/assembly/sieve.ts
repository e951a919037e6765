// Drops, from a list of pairs of cells, those that cannot change a graph's components.
import * as L from "../layout";
import { endOf, startOf } from "./cells";
import { firstBytes } from "./vectors";

const RECENT_BITS: i32 = 12;

/**
 * Drops the pairs of small integers whose bits are both set at `GIANT_MARKS`, and returns the list's new end. No branch
 * depends on a bit, so the cache misses overlap.
 */
export function dropMarkedPairs(pairs: usize, end: usize): usize {
  let kept = pairs;
  for (let at = pairs; at < end; at += 8) {
    const pair = load<u64>(at);
    const a = load<u32>((<u32>pair) << 2, 4 * L.STATE);
    const b = load<u32>((<u32>(pair >> 32)) << 2, 4 * L.STATE);
    store<u64>(kept, pair);
    kept += 8;
    if ((a | b) >> L.MARK_BITS !== 0) continue;
    kept -= ((load<u32>((a >> 5) << 2, L.GIANT_MARKS) >> a) & (load<u32>((b >> 5) << 2, L.GIANT_MARKS) >> b) & 1) << 3;
  }
  return kept;
}

function isSameText(a: usize, b: usize): bool {
  const length = endOf(a) - startOf(a);
  if (endOf(b) - startOf(b) !== length) return false;
  for (let done: u32 = 0; done < length; done += 16) {
    const difference = v128.xor(v128.load(startOf(a) + done), v128.load(startOf(b) + done));
    if (v128.any_true(v128.and(difference, firstBytes(min(length - done, 16))))) return false;
  }
  return true;
}

/**
 * Takes out of a list of pairs most of those that pair a cell with itself, where the same text has been so paired
 * before. Returns the list's new end. It remembers cells in a table at `scratch`, by a hash of their last eight bytes.
 */
export function dropRepeatedNodes(pairs: usize, end: usize, scratch: usize): usize {
  memory.fill(scratch, 0, 4 << RECENT_BITS);
  let kept = pairs;
  for (let at = pairs; at < end; at += 8) {
    const pair = load<u64>(at);
    const cell = (<u32>pair) << 2;
    store<u64>(kept, pair);
    if (<u32>pair === <u32>(pair >> 32)) {
      const length = endOf(cell) - startOf(cell);
      const tail = load<u64>(endOf(cell) - 8) >> <u64>(64 - 8 * min(length, 8));
      const hash =
        ((tail ^ (tail >> 32) ^ ((<u64>load<u8>(startOf(cell))) << 8)) * 0x9e3779b97f4a7c15) >> (64 - RECENT_BITS);
      const earlier = load<u32>(scratch + 4 * <u32>hash);
      store<u32>(scratch + 4 * <u32>hash, cell);
      if (earlier !== 0) if (inline.always(isSameText(cell, earlier))) continue;
    }
    kept += 8;
  }
  return kept;
}
