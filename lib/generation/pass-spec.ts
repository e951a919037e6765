// A pass as plain data, which goes to a thread as a message and to a mapper as a file.

import { NumberedIds, type SharedIds } from "../graph/numbered-ids";
import { CountPass, type CountSpec } from "./count-pass";
import { FindPass, type FindSpec } from "./find-pass";
import type { IdSelection } from "./id-search";
import { Pass, type Sinks } from "./pass";
import { RewritePass, type RewriteSpec } from "./rewrite-pass";

export type PassSpec = ({ kind: "tally" } | FindSpec | CountSpec | RewriteSpec) & { isChecked?: boolean };

export function openPass(spec: PassSpec, sinks: Sinks): Pass {
  const { isChecked = false } = spec;
  if (spec.kind === "find") return new FindPass(spec, isChecked, sinks);
  if (spec.kind === "count") return new CountPass(spec, isChecked, sinks);
  return spec.kind === "rewrite" ? new RewritePass(spec, isChecked, sinks) : new Pass(isChecked);
}

interface ArrayPlace {
  width: number;
  at: number;
  length: number;
}

/** An `IdSelection`'s table lies in shared memory. A mapper gets only the IDs, and builds a table of its own. */
const TABLE_KEY: keyof IdSelection = "table";

interface PackedTable {
  words: Int32Array;
  count: number;
}

function packTable(table: SharedIds): PackedTable {
  const ids = new NumberedIds(table);
  return { words: ids.pack(), count: ids.count };
}

/** The file holds the arrays, each at a multiple of four bytes, then JSON that points to them, then the JSON's length. */
export function packSpec(spec: PassSpec): Uint8Array[] {
  const pieces: Uint8Array[] = [];
  let size = 0;
  const json = JSON.stringify(spec, (key, value: unknown): unknown => {
    if (key === TABLE_KEY) return packTable(value as SharedIds);
    if (!(value instanceof Int32Array || value instanceof Uint8Array)) return value;
    const place: ArrayPlace = { width: value.BYTES_PER_ELEMENT, at: size, length: value.length };
    const padding = new Uint8Array(-value.byteLength & 3);
    pieces.push(new Uint8Array(value.buffer, value.byteOffset, value.byteLength), padding);
    size += value.byteLength + padding.length;
    return place;
  });
  return [...pieces, Buffer.from(json), new Uint8Array(Int32Array.of(json.length).buffer)];
}

/** The arrays stay in `file`, which must start at a multiple of four bytes. */
export function unpackSpec(file: Buffer): PassSpec {
  const end = file.length - 4;
  return JSON.parse(
    file.toString("latin1", end - file.readInt32LE(end), end),
    (key, value: (ArrayPlace & PackedTable) | null): unknown => {
      if (key === TABLE_KEY && value) return NumberedIds.unpack(value.words, value.count).share();
      if (value?.width === undefined) return value;
      const at = file.byteOffset + value.at;
      return value.width === 4
        ? new Int32Array(file.buffer, at, value.length)
        : new Uint8Array(file.buffer, at, value.length);
    },
  );
}
