// A page's compression and checksum.
import { dirname, join } from "node:path";
import * as zlib from "node:zlib";
import { unsupported } from "./faults";
import type { PageBuffer } from "./file";
import type { Reading } from "./layout";
import { decompressLz4, decompressLz4Raw } from "./lz4";
import { decompressSnappy } from "./snappy";
import { type Inflate, openZstd, zlibOptions } from "./zstd";

/** Turns `input` from `start` to `end` into exactly `size` bytes, for which `output` has room. */
export type Codec = (input: PageBuffer, start: number, end: number, output: PageBuffer, size: number) => void;

let zstd: Inflate | undefined;

const OWN: Record<string, Codec> = { SNAPPY: decompressSnappy, LZ4: decompressLz4, LZ4_RAW: decompressLz4Raw };
const LIBRARIES: Record<string, Inflate> = {
  UNCOMPRESSED: (input) => input,
  GZIP: (input, size) => zlib.unzipSync(input, zlibOptions(size)),
  BROTLI: (input, size) => zlib.brotliDecompressSync(input, zlibOptions(size)),
};

export function openCodec(name: string, { bundle, mayUseWasm }: Reading): Codec {
  if (name in OWN) return OWN[name];
  if (name === "ZSTD") zstd ??= openZstd(mayUseWasm ? join(dirname(bundle), "zstd.wasm") : undefined);
  const inflate = name === "ZSTD" ? zstd : LIBRARIES[name];
  if (!inflate) throw unsupported(`is compressed with ${name}`);
  return (input: PageBuffer, start: number, end: number, output: PageBuffer, size: number): void => {
    const bytes = inflate(input.bytes.subarray(start, end), size);
    if (bytes.length !== size) throw new Error("it has another size than stated");
    output.bytes.set(bytes);
  };
}

/** Node has the function from 20.15 on. Before that, gzip's trailer holds the sum. */
export function crc32(bytes: Uint8Array): number {
  if (typeof zlib.crc32 === "function") return zlib.crc32(bytes);
  const stored = zlib.gzipSync(bytes, { level: 0 });
  return stored.readUInt32LE(stored.length - 8);
}
