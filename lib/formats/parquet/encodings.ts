// The encodings of a page's values. Each tells where the next values lie in their plain form: in the page itself, in
// the dictionary, or in a scratch buffer.
import { copyShort, viewOf } from "../../base/bytes";
import { PageCursor } from "./bits";
import { DeltaReader } from "./delta";
import { tooLarge, unsupported } from "./faults";
import type { PageBuffer } from "./file";
import type { Column } from "./layout";
import { RleReader } from "./rle";

/** Sets the bounds of the next `count` values, and returns the bytes that they are in. */
export type Decoder = (starts: Int32Array, ends: Int32Array, count: number) => DataView;

export interface PageDictionary {
  view: DataView;
  count: number;
  /** For values of varying length: where each one's length stands, and then the end. */
  offsets?: Int32Array;
}

interface PageValues {
  column: Column;
  cursor: PageCursor;
  scratch: PageBuffer;
  maxBytes: number;
  /** Gets the indexes of the values that come from the dictionary. */
  codes: Int32Array;
  getDictionary(): PageDictionary;
}

const LENGTH_BYTES = 4;
const FALSE_AND_TRUE: DataView = viewOf(Uint8Array.of(0, 1));

export function indexDictionary(view: DataView, bytes: number, count: number, { width }: Column): PageDictionary {
  const cursor = new PageCursor(view, 0, bytes);
  if (count * (width || LENGTH_BYTES) > bytes) throw new Error("its dictionary has too few values");
  if (width > 0) return { view, count, offsets: undefined };
  const offsets = new Int32Array(count + 1);
  for (let i = 1; i <= count; i++) {
    cursor.take(view.getInt32(cursor.take(LENGTH_BYTES), true));
    offsets[i] = cursor.at;
  }
  return { view, count, offsets };
}

function spaceEvenly(starts: Int32Array, ends: Int32Array, count: number, first: number, width: number): void {
  for (let i = 0, at = first; i < count; i++) {
    starts[i] = at;
    at = (at + width) | 0;
    ends[i] = at;
  }
}

function findStrings(cursor: PageCursor, starts: Int32Array, ends: Int32Array, count: number): void {
  const { view, end } = cursor;
  let { at } = cursor;
  for (let i = 0; i < count; i++) {
    const length = view.getInt32(at, true);
    at = (at + LENGTH_BYTES) | 0;
    if (length < 0 || length > end - at) throw new Error("it ends within a value");
    starts[i] = at;
    at = (at + length) | 0;
    ends[i] = at;
  }
  cursor.at = at;
}

function decodeBooleans(bits: RleReader): Decoder {
  return (starts, ends, count) => {
    bits.read(starts, count);
    for (let i = 0; i < count; i++) {
      if (starts[i] > 1) throw new Error("a boolean is out of range");
      ends[i] = starts[i] + 1;
    }
    return FALSE_AND_TRUE;
  };
}

function decodePlain({ column: { type, width }, cursor }: PageValues): Decoder {
  if (type === "BOOLEAN") return decodeBooleans(new RleReader(cursor, 1).startPacked(8 * (cursor.end - cursor.at)));
  return (starts, ends, count) => {
    if (width === 0) findStrings(cursor, starts, ends, count);
    else spaceEvenly(starts, ends, count, cursor.take(count * width), width);
    return cursor.view;
  };
}

function placeEvenly(width: number, codes: Int32Array, starts: Int32Array, ends: Int32Array, count: number): void {
  for (let i = 0; i < count; i++) {
    const start = Math.imul(codes[i], width);
    starts[i] = start;
    ends[i] = (start + width) | 0;
  }
}

function placeStrings(
  offsets: Int32Array,
  codes: Int32Array,
  starts: Int32Array,
  ends: Int32Array,
  count: number,
): void {
  for (let i = 0; i < count; i++) {
    const code = codes[i];
    starts[i] = (offsets[code] + LENGTH_BYTES) | 0;
    ends[i] = offsets[(code + 1) | 0];
  }
}

/** Sets the bounds of the dictionary's values at some indexes, which must lie within it. */
export function lookUp(
  { offsets }: PageDictionary,
  width: number,
  codes: Int32Array,
  starts: Int32Array,
  ends: Int32Array,
  count: number,
): void {
  if (offsets === undefined) placeEvenly(width, codes, starts, ends, count);
  else placeStrings(offsets, codes, starts, ends, count);
}

function decodeIndexes({ column, cursor, codes, getDictionary }: PageValues): Decoder | undefined {
  if (column.type === "BOOLEAN") return undefined;
  const dictionary = getDictionary();
  const indexes = new RleReader(cursor, cursor.readByte());
  return (starts, ends, count) => {
    if (indexes.read(codes, count) >= dictionary.count) throw new Error("an index lies outside its dictionary");
    lookUp(dictionary, column.width, codes, starts, ends, count);
    return dictionary.view;
  };
}

function decodeDeltas({ column: { type, width }, cursor, scratch }: PageValues): Decoder | undefined {
  if (type !== "INT32" && type !== "INT64") return undefined;
  const deltas = new DeltaReader(cursor);
  return (starts, ends, count) => {
    const { view } = scratch.reserve(count * width);
    // The next value of 32 bits overwrites the upper word.
    for (let i = 0; i < count; i++) {
      view.setInt32(i * width, deltas.next(), true);
      view.setInt32(i * width + 4, deltas.high, true);
    }
    spaceEvenly(starts, ends, count, 0, width);
    return view;
  };
}

function decodeLengths(cursor: PageCursor): Decoder {
  const lengths = new DeltaReader(cursor);
  const rest = lengths.findRest();
  return (starts, ends, count) => {
    for (let i = 0; i < count; i++) {
      starts[i] = rest.take(lengths.next());
      ends[i] = rest.at;
    }
    return rest.view;
  };
}

/** Each value starts with some bytes of the one before. */
function decodePrefixes({ column: { type, width }, cursor, scratch, maxBytes }: PageValues): Decoder | undefined {
  if (type !== "BYTE_ARRAY" && type !== "FIXED_LEN_BYTE_ARRAY") return undefined;
  const prefixes = new DeltaReader(cursor);
  const readSuffixes = decodeLengths(prefixes.findRest());
  let [lastStart, lastEnd] = [0, 0];
  return (starts, ends, count) => {
    const suffixes = readSuffixes(starts, ends, count);
    scratch.bytes.copyWithin(0, lastStart, lastEnd);
    let start = 0;
    let at = lastEnd - lastStart;
    for (let i = 0; i < count; i++) {
      const shared = prefixes.next();
      const end = at + shared + ends[i] - starts[i];
      if (shared < 0 || shared > at - start || (width > 0 && end - at !== width))
        throw new Error("a prefix is out of range");
      if (end > maxBytes) throw tooLarge("page", end, maxBytes);
      const { view } = scratch.reserve(end, at);
      copyShort(view, start, start + shared, view, at);
      copyShort(suffixes, starts[i], ends[i], view, at + shared);
      starts[i] = start = at;
      ends[i] = at = end;
    }
    [lastStart, lastEnd] = [start, at];
    return scratch.view;
  };
}

/** All values' first bytes, then all their second bytes, and so on. */
function decodeStreams({ column: { type, width }, cursor, scratch }: PageValues): Decoder | undefined {
  if (width === 0 || type === "BOOLEAN") return undefined;
  const total = (cursor.end - cursor.at) / width;
  if (total % 1 !== 0) throw new Error("its streams differ in length");
  const firsts = new PageCursor(cursor.view, cursor.at, cursor.at + total);
  return (starts, ends, count) => {
    const first = firsts.take(count);
    const { bytes, view } = scratch.reserve(count * width);
    for (let byte = 0; byte < width; byte++) {
      for (let i = 0; i < count; i++) bytes[i * width + byte] = cursor.view.getUint8(first + byte * total + i);
    }
    spaceEvenly(starts, ends, count, 0, width);
    return view;
  };
}

/** Passes a length and so many bytes, and returns a cursor over those. */
export function takeSized(cursor: PageCursor): PageCursor {
  const start = cursor.take(cursor.view.getInt32(cursor.take(LENGTH_BYTES), true));
  return new PageCursor(cursor.view, start, cursor.at);
}

/** Undefined for a type that the encoding is not for. */
const DECODERS: Record<string, (values: PageValues) => Decoder | undefined> = {
  PLAIN: decodePlain,
  PLAIN_DICTIONARY: decodeIndexes,
  RLE_DICTIONARY: decodeIndexes,
  RLE: ({ column, cursor }) =>
    column.type === "BOOLEAN" ? decodeBooleans(new RleReader(takeSized(cursor), 1)) : undefined,
  DELTA_BINARY_PACKED: decodeDeltas,
  DELTA_LENGTH_BYTE_ARRAY: ({ column, cursor }) => (column.width === 0 ? decodeLengths(cursor) : undefined),
  DELTA_BYTE_ARRAY: decodePrefixes,
  BYTE_STREAM_SPLIT: decodeStreams,
};

export function openDecoder(encoding: string, values: PageValues): Decoder {
  const decoder = DECODERS[encoding]?.(values);
  if (!decoder) throw unsupported(`has ${values.column.type} values in the encoding ${encoding}`);
  return decoder;
}
