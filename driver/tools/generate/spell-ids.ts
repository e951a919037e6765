// The written forms of a node's number. Each rises with the number, so all forms give the same components and roots.
import { MINUS } from "../../../lib/base/bytes";
import { IdKind, spellPacked, spellSmall } from "../../../lib/ids/packed";
import { MAX_COUNT } from "./graph";
import type { IdForm } from "./options";
import type { Random } from "./random";

export const LONGEST_ID = 36;

/** Writes a node's ID, and returns its end. */
export type SpellId = (node: number, to: DataView, at: number) => number;

/** 2^63 without its last four digits. */
const INT64_LEADS = 922_337_203_685_477;

const packed: Int32Array = new Int32Array(3);

/** Writes `lead` * 10,000 + `tail`, which may be too large for a double. */
function spellLarge(lead: number, tail: number, to: DataView, at: number): number {
  const top = Math.floor(lead / 1e12);
  const upper = Math.floor(lead / 1e4);
  packed[0] = (top << 2) | IdKind.positive;
  packed[1] = upper - top * 1e8;
  packed[2] = (lead - upper * 1e4) * 1e4 + tail;
  return spellPacked(packed, 0, to, at);
}

function spellInteger(node: number, to: DataView, at: number): number {
  return node < 2 ** 31 ? spellSmall(node | 0, to, at) : spellLarge(Math.floor(node / 1e4), node % 1e4, to, at);
}

/** Writes the low 16 bits of `value` as four hexadecimal digits. */
function spellHexQuad(value: number, to: DataView, at: number): number {
  const bytes = ((value & 0xff00) << 8) | (value & 0xff);
  const nibbles = ((bytes << 4) | bytes) & 0x0f0f0f0f;
  const letters = ((nibbles + 0x06060606) >> 4) & 0x01010101;
  to.setInt32(at, nibbles + 0x30303030 + letters * 0x27);
  return at + 4;
}

/** Gives each node an equal interval of the form's range, and a random place within it. */
export function createSpeller(form: IdForm, nodes: number, random: Random): SpellId {
  const interval = Math.floor((form === "int64" ? INT64_LEADS : MAX_COUNT) / nodes);
  const isUuid = form === "uuid";

  function drawLead(node: number): number {
    random.seek(node);
    return node * interval + random.below(interval);
  }

  function spellInt64(node: number, to: DataView, at: number): number {
    return spellLarge(drawLead(node), (random.word() >>> 1) % 10_000, to, at);
  }

  function spellDash(to: DataView, at: number): number {
    to.setUint8(at, MINUS);
    return isUuid ? at + 1 : at;
  }

  function spellHex(node: number, to: DataView, at: number): number {
    const lead = drawLead(node);
    const middle = random.word();
    const tail = random.word();
    let next = spellHexQuad((lead / 2 ** 32) | 0, to, at);
    next = spellHexQuad(lead >> 16, to, next);
    next = spellHexQuad(lead | 0, to, spellDash(to, next));
    // A UUID of version 4 has six fixed bits.
    next = spellHexQuad(isUuid ? (middle & 0x0fff) | 0x4000 : middle, to, spellDash(to, next));
    next = spellHexQuad(isUuid ? (middle >>> 18) | 0x8000 : middle >> 16, to, spellDash(to, next));
    next = spellHexQuad(tail, to, spellDash(to, next));
    return spellHexQuad(random.word(), to, spellHexQuad(tail >> 16, to, next));
  }

  return { integer: spellInteger, int64: spellInt64, uuid: spellHex, hex: spellHex }[form];
}
