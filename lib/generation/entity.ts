// New entities. One is `e`, then five digits of base 32 for the generation that made it, so that the older of two
// sorts first, and then 18 for 90 bits of a keyed hash of its first label.
import { PADDING, viewOf } from "../base/bytes";
import { ENTITY_BYTES } from "../rows/entity-cell";
import { Chaskey } from "./chaskey";

const PREFIX_BYTES = 6;

/** Two digits for each ten bits, as a little-endian 16-bit word. */
const DIGIT_PAIRS: Uint16Array = Uint16Array.from({ length: 1024 }, (_, bits): number => {
  const digits = bits.toString(32).padStart(2, "0");
  return digits.charCodeAt(0) | (digits.charCodeAt(1) << 8);
});

/** All that a generation's new entities depend on, besides their labels. */
export interface EntitySeed {
  generation: number;
  /** 32 hexadecimal digits. */
  key: string;
}

export class EntityMaker {
  private readonly bytes: Buffer = Buffer.alloc(ENTITY_BYTES + PADDING);
  /** Starts with the last entity made. */
  readonly view: DataView = viewOf(this.bytes);
  private readonly hash: Chaskey;

  constructor({ generation, key }: EntitySeed) {
    const keyBytes = Buffer.from(key, "hex");
    this.hash = new Chaskey(new Int32Array(4).map((_, i) => keyBytes.readInt32LE(4 * i)));
    this.bytes.write(`e${generation.toString(32).padStart(PREFIX_BYTES - 1, "0")}`);
  }

  make(label: DataView, start: number, end: number): this {
    const { hash, view } = this;
    hash.sign(label, start, end);
    for (let i = 0, at = PREFIX_BYTES; i < 3; i++, at += 6) {
      const word = hash.tag[i];
      view.setUint16(at, DIGIT_PAIRS[word & 1023], true);
      view.setUint16(at + 2, DIGIT_PAIRS[(word >> 10) & 1023], true);
      view.setUint16(at + 4, DIGIT_PAIRS[(word >> 20) & 1023], true);
    }
    return this;
  }

  toString(): string {
    return this.bytes.toString("latin1", 0, ENTITY_BYTES);
  }
}
