// Two hashes of text: a quick one for tables, which may change, and XXH32, on which stored checksums depend.
import { firstBytes, repeatWord } from "./vectors";

const PRIME_1: u32 = 0x9e3779b1;
const PRIME_2: u32 = 0x85ebca77;
const PRIME_3: u32 = 0xc2b2ae3d;
const PRIME_4: u32 = 0x27d4eb2f;
const PRIME_5: u32 = 0x165667b1;
const PRIMES_1: v128 = repeatWord(PRIME_1);
const PRIMES_2: v128 = repeatWord(PRIME_2);
const FIRST_LANES: usize = memory.data<u32>([PRIME_1 + PRIME_2, PRIME_2, 0, 0 - PRIME_1]);
const WEIGHTS: usize = memory.data<u32>([PRIME_2, PRIME_3, PRIME_4, PRIME_5]);

/** Four lanes take 16 bytes at a time. The last 16 are never whole, so that zeros at the end count. */
export function hashText(start: usize, end: usize): i32 {
  let lanes = i32x4.splat(0);
  let at = start;
  for (; at + 16 <= end; at += 16) lanes = inline.always(mixLanes(lanes, v128.load(at)));
  lanes = inline.always(mixLanes(lanes, v128.and(v128.load(at), firstBytes(end - at))));
  lanes = i32x4.mul(lanes, v128.load(WEIGHTS));
  const sum =
    i32x4.extract_lane(lanes, 0) +
    i32x4.extract_lane(lanes, 1) +
    i32x4.extract_lane(lanes, 2) +
    i32x4.extract_lane(lanes, 3);
  return sum ^ (sum >>> 13);
}

function mixLanes(lanes: v128, bytes: v128): v128 {
  const product = i32x4.mul(v128.xor(lanes, bytes), PRIMES_1);
  return v128.xor(product, i32x4.shr_u(product, 15));
}

/** XXH32 with seed 0 (Collet, "xxHash fast digest algorithm"), with its four lanes in one vector. */
export function xxh32(start: usize, end: usize): u32 {
  let at = start;
  let hash = PRIME_5;
  if (at + 16 <= end) {
    let lanes = v128.load(FIRST_LANES);
    for (; at + 16 <= end; at += 16) {
      lanes = i32x4.add(lanes, i32x4.mul(v128.load(at), PRIMES_2));
      lanes = i32x4.mul(v128.or(i32x4.shl(lanes, 13), i32x4.shr_u(lanes, 19)), PRIMES_1);
    }
    hash =
      rotl<u32>(i32x4.extract_lane(lanes, 0), 1) +
      rotl<u32>(i32x4.extract_lane(lanes, 1), 7) +
      rotl<u32>(i32x4.extract_lane(lanes, 2), 12) +
      rotl<u32>(i32x4.extract_lane(lanes, 3), 18);
  }
  hash += end - start;
  for (; at + 4 <= end; at += 4) hash = rotl<u32>(hash + load<u32>(at) * PRIME_3, 17) * PRIME_4;
  for (; at < end; at++) hash = rotl<u32>(hash + <u32>load<u8>(at) * PRIME_5, 11) * PRIME_1;
  hash = (hash ^ (hash >> 15)) * PRIME_2;
  hash = (hash ^ (hash >> 13)) * PRIME_3;
  return hash ^ (hash >> 16);
}
