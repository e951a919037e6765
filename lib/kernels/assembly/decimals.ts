// Cells of text as numbers.
import * as L from "../layout";

/** Up to this many digits, and up to this power of ten, are exact as doubles, so their quotient is rounded only once. */
const EXACT_DIGITS: i32 = 15;
const EXACT_POWER: i32 = 22;
/** Further digits would overflow 64 bits, and change only a double's last bit. */
const LAST_TAKEN: u64 = 1_000_000_000_000_000_000;
/** Beyond this power of ten, a double loses digits or overflows. */
const MAX_POWER: i32 = 280;

const POWERS: usize = memory.data(8 * (MAX_POWER + 1));
store<f64>(POWERS, 1);
for (let power = 1; power <= MAX_POWER; power++) store<f64>(POWERS + 8 * power, 10 * load<f64>(POWERS + 8 * power - 8));

/** The decimal marks that `readDecimals` has met. */
let marks = 0;

function digitAt(at: usize): u32 {
  return <u32>load<u8>(at) - 0x30;
}

function isSign(at: usize): bool {
  return load<u8>(at) === 0x2b || load<u8>(at) === 0x2d;
}

/** Stores the value of a decimal such as `-1,5` or `2.5e-7`, and returns its state. */
function readDecimal(start: usize, end: usize, value: usize): i32 {
  let at = start + <usize>inline.always(isSign(start));
  let taken: u64 = 0;
  let digits = 0;
  let power = 0;
  let isFraction = 0;
  let mark = 0;
  for (; at < end; at++) {
    const digit = digitAt(at);
    if (digit <= 9) {
      digits++;
      power -= isFraction;
      if (taken < LAST_TAKEN) taken = 10 * taken + digit;
      else power++;
    } else if (isFraction === 0 && (load<u8>(at) | 2) === 0x2e) {
      isFraction = 1;
      mark = load<u8>(at) === 0x2e ? L.HAS_POINT : L.HAS_COMMA;
    } else break;
  }
  if (at + 1 < end && (load<u8>(at) | 0x20) === 0x65) {
    const first = at + 1 + <usize>inline.always(isSign(at + 1));
    let exponent = 0;
    for (at = first; at < end && digitAt(at) <= 9 && exponent <= MAX_POWER; at++)
      exponent = 10 * exponent + digitAt(at);
    if (at === first) return L.NO_DECIMAL;
    power += load<u8>(first - 1) === 0x2d ? -exponent : exponent;
  }
  if (at !== end || digits === 0 || abs(power) > MAX_POWER) return L.NO_DECIMAL;
  marks |= mark;
  const scale = load<f64>(POWERS + 8 * abs(power));
  const size = power < 0 ? <f64>taken / scale : <f64>taken * scale;
  store<f64>(value, load<u8>(start) === 0x2d ? -size : size);
  return digits <= EXACT_DIGITS && abs(power) <= EXACT_POWER ? L.EXACT : L.ROUNDED;
}

/**
 * Reads each cell as a decimal with a point or a comma, and gives it a state. A `ROUNDED` value may be off by 10^-13 of
 * itself. The caller must read a cell of `NO_DECIMAL` itself, as that may still be a number. Returns the marks
 * that the decimals have.
 */
export function readDecimals(cells: usize, count: u32, values: usize): i32 {
  marks = 0;
  for (let i: u32 = 0; i < count; i++) {
    const cell = cells + L.CELL_BYTES * i;
    const state = inline.always(readDecimal(load<u32>(cell, 4 * L.START), load<u32>(cell, 4 * L.END), values + 8 * i));
    store<i32>(cell, state, 4 * L.STATE);
  }
  return marks;
}
