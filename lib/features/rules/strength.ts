// The order in which links are taken: edges by score and then by their ends, values by key and then by their bytes.
//
// A link carries the first bytes of that order in a field of fixed length, whose words a reducer sorts quickly. Only links
// that agree in the whole field are compared.
import { PADDING, viewOf } from "../../base/bytes";
import { compareBytes, encodeKey } from "../../ids/byte-keys";
import { Id } from "../../ids/id";
import { MAX_ID_BYTES } from "../../ids/order";
import { spellPacked, spellSmall } from "../../ids/packed";
import { spellValueOrder } from "../../ids/value-node";
import type { CompareFields } from "../../steps/record-order";

/** The field's length, with its head. */
export const STRENGTH_WORDS = 6;
const BYTES: number = 4 * (STRENGTH_WORDS - 1);
/** A reducer puts the greater word first, and words have a sign. */
const INVERSION = 0x7fffffff;

const createBuffer = (): DataView => viewOf(new Uint8Array(MAX_ID_BYTES + 2 * PADDING));

export class Strength {
  private readonly words: Int32Array = new Int32Array(STRENGTH_WORDS);
  private readonly field: Id = new Id().set(this.words, 0);
  private readonly bytes: DataView = createBuffer();
  private readonly number: Id = new Id();
  private length = 0;

  constructor(private readonly isNatural: boolean) {
    // The head of a text.
    this.words[0] = BYTES << 2;
  }

  /** Takes the smaller end of the next edges. */
  begin({ words, at }: Id): void {
    const { bytes } = this;
    const start = this.isNatural ? 1 : 0;
    const end = words[at] < 0 ? spellSmall(~words[at], bytes, start) : spellPacked(words, at, bytes, start);
    this.length = this.isNatural ? encodeKey(bytes, start, end, bytes, 0) : end;
  }

  /** `rank` is lower for a stronger edge. All edges have one, or none. */
  ofEdge(rank: number | undefined): Id {
    if (rank === undefined) return this.fill(1);
    const { words, at } = this.number.setNumber(rank);
    this.words[1] = words[at + 1];
    this.words[2] = words[at + 2];
    return this.fill(3);
  }

  ofValue({ words, at }: Id): Id {
    this.length = spellValueOrder(words, at, this.bytes, BYTES);
    return this.fill(1);
  }

  private fill(first: number): Id {
    const { words, bytes } = this;
    for (let at = this.length; at < BYTES; at++) bytes.setUint8(at, 0);
    for (let i = first; i < STRENGTH_WORDS; i++) words[i] = bytes.getInt32(4 * (i - first)) ^ INVERSION;
    return this.field;
  }
}

/** For records that have a label, a strength, and then an edge's smaller and larger end, or a value and a record. */
export function compareLinks(hasValues: boolean, isNatural: boolean): CompareFields {
  if (!hasValues) return (a, b) => a[2].compare(b[2], isNatural) || a[3].compare(b[3], isNatural);
  const [left, right] = [createBuffer(), createBuffer()];
  const spell = ({ words, at }: Id, to: DataView): number => spellValueOrder(words, at, to, MAX_ID_BYTES);
  return (a, b): number => {
    if (a[2].equals(b[2])) return 0;
    return compareBytes(left, 0, spell(a[2], left), right, 0, spell(b[2], right)) || a[2].compare(b[2], false);
  };
}
