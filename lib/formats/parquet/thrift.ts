// hyparquet decodes Thrift's compact protocol into objects, and trusts every length in it. This walks the bytes first,
// with no allocation: it bounds what the library will build, and finds the few structs of a footer that are wanted.
import { deserializeTCompactProtocol } from "hyparquet/src/thrift.js";
import { viewOf } from "../../base/bytes";

export const ThriftType = {
  true: 1,
  false: 2,
  byte: 3,
  i16: 4,
  i32: 5,
  i64: 6,
  double: 7,
  binary: 8,
  list: 9,
  struct: 12,
} as const;

const MAX_DEPTH = 32;
const MAX_VARINT_BYTES = 10;
/** In one struct that is decoded: a page's header, or a column's entry in a row group. */
const MAX_STRUCT_VALUES: number = 2 ** 16;

/** Fields by their numbers in parquet.thrift. They have yet to be checked. */
export type Struct = { [field: `field_${number}`]: unknown };

/** The bytes end within a value. */
export class ThriftOverrun extends Error {}

export class ThriftWalker {
  at = 0;
  /** How many values have been passed. */
  values = 0;
  private readonly view: DataView;

  constructor(readonly bytes: Uint8Array) {
    this.view = viewOf(bytes);
  }

  /** Passes a struct. A field that `visit` does not pass itself is skipped. */
  walkStruct(visit?: (field: number, type: number) => void, depth = 0): void {
    for (let field = 0, head = this.readByte(); (head & 15) !== 0; head = this.readByte()) {
      field = head >> 4 ? field + (head >> 4) : this.readInteger();
      const { at } = this;
      visit?.(field, head & 15);
      if (this.at === at) this.skip(head & 15, depth + 1);
    }
  }

  /** Passes the head of a list of structs, and returns their number. */
  openStructs(type: number): number {
    const head = type === ThriftType.list ? this.readByte() : -1;
    if (head !== 0 && (head & 15) !== ThriftType.struct) throw new Error("expected a list of structs");
    return this.readListSize(head);
  }

  decodeStruct(): Struct {
    const { at, values } = this;
    this.walkStruct();
    if (this.values - values > MAX_STRUCT_VALUES) throw new Error("a struct is too large");
    return deserializeTCompactProtocol({ view: this.view, offset: at });
  }

  /** A signed integer, exact up to 2^52. */
  readInteger(): number {
    const zigzag = this.readVarint();
    return zigzag % 2 === 0 ? zigzag / 2 : -(zigzag + 1) / 2;
  }

  readBinary(): Uint8Array {
    const length = this.readVarint();
    this.advance(length);
    return this.bytes.subarray(this.at - length, this.at);
  }

  skip(type: number, depth = 0): void {
    if (depth > MAX_DEPTH) throw new Error(`structs are nested more than ${MAX_DEPTH} deep`);
    this.values++;
    if (type >= ThriftType.i16 && type <= ThriftType.i64) this.readVarint();
    else if (type === ThriftType.binary) this.advance(this.readVarint());
    else if (type === ThriftType.struct) this.walkStruct(undefined, depth);
    else if (type === ThriftType.list) {
      const head = this.readByte();
      const element = (head & 15) === ThriftType.true || (head & 15) === ThriftType.false ? ThriftType.byte : head & 15;
      for (let left = this.readListSize(head); left > 0; left--) this.skip(element, depth + 1);
    } else if (type === ThriftType.byte) this.advance(1);
    else if (type === ThriftType.double) this.advance(8);
    else if (type !== ThriftType.true && type !== ThriftType.false) throw new Error(`unknown Thrift type ${type}`);
  }

  private readListSize(head: number): number {
    return head >> 4 === 15 ? this.readVarint() : head >> 4;
  }

  private advance(count: number): void {
    this.at += count;
    if (this.at > this.bytes.length) throw new ThriftOverrun("it ends within a value");
  }

  private readByte(): number {
    this.advance(1);
    return this.bytes[this.at - 1];
  }

  private readVarint(): number {
    for (let value = 0, weight = 1, count = 0; count < MAX_VARINT_BYTES; count++, weight *= 128) {
      const byte = this.readByte();
      value += (byte & 127) * weight;
      if (byte < 128) return value;
    }
    throw new Error("an integer is too long");
  }
}

/** A field that must be a size, a count or an offset. */
export function countIn(field: unknown, what: string): number {
  const value = typeof field === "bigint" ? Number(field) : field;
  if (typeof value === "number" && Number.isSafeInteger(value) && value >= 0) return value;
  throw new Error(`${what} is missing or out of range`);
}
