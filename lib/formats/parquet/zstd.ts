// Zstandard by the fastest means at hand: libzstd as WebAssembly, Node's own from 22.15 on, or else JavaScript.
import * as zlib from "node:zlib";
import { Decompress } from "fzstd";
import { MiB } from "../../base/bytes";
import type { PageReading } from "./layout";
import { loadWasm } from "./wasm";

/** Returns the bytes, or throws if there would be more than `size`. They are valid until the next call. */
export type Inflate = (input: Buffer, size: number) => Uint8Array;

interface Libzstd {
  memory: { buffer: ArrayBuffer };
  malloc(size: number): number;
  free(address: number): void;
  ZSTD_decompress(output: number, capacity: number, input: number, size: number): number;
}

/** libzstd's own default limit. */
const MAX_WINDOW_BYTES: number = 128 * MiB;

export function zlibOptions(size: number): zlib.ZlibOptions {
  return { maxOutputLength: size, chunkSize: size + zlib.constants.Z_MIN_CHUNK };
}

function inflateWith(libzstd: Libzstd): Inflate {
  let address = 0;
  return (input: Buffer, size: number): Uint8Array => {
    libzstd.free(address);
    address = libzstd.malloc(input.length + size) >>> 0;
    if (address === 0) return inflateInJavaScript(input, size);
    new Uint8Array(libzstd.memory.buffer).set(input, address + size);
    const length = libzstd.ZSTD_decompress(address, size, address + size, input.length);
    if (length < 0) throw new Error(`zstd error ${-length}`);
    return new Uint8Array(libzstd.memory.buffer, address, length);
  };
}

/** What the first frame's header asks for: its window, or in a single segment its whole content. */
function readWindowBytes(frame: Buffer): number {
  const flags = frame[4];
  if ((flags & 0x20) === 0) return 2 ** (10 + (frame[5] >> 3));
  const at = 5 + [0, 1, 2, 4][flags & 3];
  return flags >> 6 === 3 ? Number(frame.readBigUInt64LE(at)) : frame.readUIntLE(at, 1 << (flags >> 6));
}

function inflateInJavaScript(input: Buffer, size: number): Uint8Array {
  if (readWindowBytes(input) > Math.max(size, MAX_WINDOW_BYTES)) throw new Error("its window is too large");
  const output = Buffer.allocUnsafe(size);
  let length = 0;
  new Decompress((block: Uint8Array): void => {
    output.set(block, length);
    length += block.length;
  }).push(input, true);
  return output.subarray(0, length);
}

export function openZstd(reading: PageReading): Inflate {
  const libzstd = loadWasm<Libzstd>("zstd", reading, { emscripten_notify_memory_growth(): void {} });
  if (libzstd) return inflateWith(libzstd);
  const { zstdDecompressSync } = zlib as { zstdDecompressSync?: typeof zlib.gunzipSync };
  return zstdDecompressSync ? (input, size) => zstdDecompressSync(input, zlibOptions(size)) : inflateInJavaScript;
}
