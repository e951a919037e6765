// A page's compression and checksum.
import * as zlib from "node:zlib";
import { unsupported } from "./faults";
import type { Codec, PageBuffer } from "./file";
import type { PageReading } from "./layout";
import { decompressLz4, decompressLz4Raw } from "./lz4";
import { openSnappy } from "./snappy";
import { type Inflate, openZstd, zlibOptions } from "./zstd";

function toCodec(inflate: Inflate): Codec {
  return (input: PageBuffer, start: number, end: number, output: PageBuffer, size: number): void => {
    const bytes = inflate(input.bytes.subarray(start, end), size);
    if (bytes.length !== size) throw new Error("it has another size than stated");
    output.bytes.set(bytes);
  };
}

const CODECS: Record<string, (reading: PageReading) => Codec> = {
  UNCOMPRESSED: () => toCodec((input) => input),
  SNAPPY: openSnappy,
  GZIP: () => toCodec((input, size) => zlib.unzipSync(input, zlibOptions(size))),
  BROTLI: () => toCodec((input, size) => zlib.brotliDecompressSync(input, zlibOptions(size))),
  LZ4: () => decompressLz4,
  LZ4_RAW: () => decompressLz4Raw,
  ZSTD: (reading) => toCodec(openZstd(reading)),
};

/** A thread opens each codec once. */
const opened: Record<string, Codec> = {};

export function openCodec(name: string, reading: PageReading): Codec {
  if (!(name in CODECS)) throw unsupported(`is compressed with ${name}`);
  opened[name] ??= CODECS[name](reading);
  return opened[name];
}

/** Node has the function from 20.15 on. Before that, gzip's trailer holds the sum. */
export function crc32(bytes: Uint8Array): number {
  if (typeof zlib.crc32 === "function") return zlib.crc32(bytes);
  const stored = zlib.gzipSync(bytes, { level: 0 });
  return stored.readUInt32LE(stored.length - 8);
}
