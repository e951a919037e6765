// New entities. One is the state's mark, then five digits of base 32 for the generation that made it, and then 18 for
// 90 bits of a keyed hash of its first label. The mark is `e`, unless an entity that was seeded has that form.
import { PADDING, viewOf, ZERO } from "../base/bytes";
import { Chaskey } from "./chaskey";
import type { InheritRule } from "./inherit";

export const USUAL_MARK = "e";
const GENERATION_DIGITS = 5;
const DIGITS = 23;
const RADIX = 32;
const LETTER_A = 0x61;

/** Two digits for each ten bits, as a little-endian 16-bit word. */
const DIGIT_PAIRS: Uint16Array = Uint16Array.from({ length: 1024 }, (_, bits): number => {
  const digits = bits.toString(RADIX).padStart(2, "0");
  return digits.charCodeAt(0) | (digits.charCodeAt(1) << 8);
});

/** What a state remembers of how it makes its entities and hands them on. */
export interface EntityPolicy {
  mark: string;
  inherit: InheritRule;
}

export interface EntitySettings extends EntityPolicy {
  generation: number;
}

/** Finds the marks of the entities in some rows of `node TAB entity` that have the form of ours. */
export function findMarks(rows: string): Iterable<string> {
  return Array.from(rows.matchAll(/\t(e|w+)[0-9a-v]{23}\n/g), ([, mark]) => mark);
}

/** The first of `e`, `w`, `ww` and so on that no seeded entity has. So none of those is ever made, or taken for ours. */
export function chooseMark(taken: Set<string>): string {
  let mark = USUAL_MARK;
  for (let length = 1; taken.has(mark); length++) mark = "w".repeat(length);
  return mark;
}

/** The generation that made an entity. It is 0 for one that was seeded. */
export function birthOf(view: DataView, start: number, end: number, mark: string): number {
  const first = start + mark.length;
  if (end - first !== DIGITS) return 0;
  for (let i = 0; i < mark.length; i++) if (view.getUint8(start + i) !== mark.charCodeAt(i)) return 0;
  let generation = 0;
  for (let i = 0; i < DIGITS; i++) {
    const byte = view.getUint8(first + i);
    const digit = byte < LETTER_A ? byte - ZERO : byte - LETTER_A + 10;
    if (digit >>> 0 >= (byte < LETTER_A ? 10 : RADIX)) return 0;
    if (i < GENERATION_DIGITS) generation = RADIX * generation + digit;
  }
  return generation;
}

export class EntityMaker {
  /** The last entity that was made lies here, from 0 to `length`. */
  readonly view: DataView;
  readonly length: number;
  private readonly hashStart: number;
  private readonly hash: Chaskey;

  /** `key` has 16 bytes. */
  constructor({ mark, generation }: EntitySettings, key: Uint8Array) {
    const keyView = viewOf(key);
    this.hash = new Chaskey(new Int32Array(4).map((_, i) => keyView.getInt32(4 * i, true)));
    this.length = mark.length + DIGITS;
    const bytes = Buffer.alloc(this.length + PADDING);
    this.hashStart = bytes.write(mark + generation.toString(RADIX).padStart(GENERATION_DIGITS, "0"));
    this.view = viewOf(bytes);
  }

  make(label: DataView, start: number, end: number): void {
    const { hash, view } = this;
    hash.sign(label, start, end);
    for (let i = 0, at = this.hashStart; i < 3; i++, at += 6) {
      const word = hash.tag[i];
      view.setUint16(at, DIGIT_PAIRS[word & 1023], true);
      view.setUint16(at + 2, DIGIT_PAIRS[(word >> 10) & 1023], true);
      view.setUint16(at + 4, DIGIT_PAIRS[(word >> 20) & 1023], true);
    }
  }
}
