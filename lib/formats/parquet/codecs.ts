// A page's compression.
import { brotliDecompressSync, constants, unzipSync, type ZlibOptions } from "node:zlib";
import { snappyUncompressor } from "hysnappy";
import { ZSTDDecoder } from "zstddec";
import { readMemoryLimit } from "../../kernels/memory-limit";
import { tooLargeForCodec, unsupported } from "./faults";
import type { Codec, PageBuffer } from "./file";
import { CODEC_OWN_BYTES } from "./layout";
import { decompressLz4, decompressLz4Raw } from "./lz4";

/** Decompresses a page that should have `size` bytes. */
type Inflate = (input: Buffer, size: number) => Uint8Array;

const zstd: ZSTDDecoder = new ZSTDDecoder();

/** Each thread must await this before it reads a page, since libzstd is loaded asynchronously. */
export function startCodecs(): Promise<void> {
  return zstd.init();
}

function toCodec(inflate: Inflate): Codec {
  return (input: PageBuffer, start: number, end: number, output: PageBuffer, size: number): void => {
    const bytes = inflate(input.bytes.subarray(start, end), size);
    if (bytes.length !== size) throw new Error("it does not give the stated size");
    output.bytes.set(bytes);
  };
}

/** A codec in WebAssembly holds a page in its own memory. libzstd would take the lack of room there for damage. */
function toWasmCodec(inflate: Inflate): Codec {
  const room = (readMemoryLimit() ?? Number.POSITIVE_INFINITY) - CODEC_OWN_BYTES;
  return toCodec((input: Buffer, size: number): Uint8Array => {
    if (input.length + size > room) throw tooLargeForCodec(input.length + size, room);
    return inflate(input, size);
  });
}

function zlibOptions(size: number): ZlibOptions {
  return { maxOutputLength: size, chunkSize: size + constants.Z_MIN_CHUNK };
}

/** Snappy's data starts with its size, seven bits to a byte. */
function readSnappySize(input: Buffer): number {
  const length = input.findIndex((byte: number): boolean => byte < 128) + 1;
  return input.subarray(0, length).reduceRight((size: number, byte: number): number => 128 * size + (byte & 127), 0);
}

/** hysnappy returns as many bytes as it is asked for, whatever the data holds, so the size is compared first. */
function openSnappy(): Inflate {
  const uncompress = snappyUncompressor();
  return (input, size) => (readSnappySize(input) === size ? uncompress(input, size) : new Uint8Array(0));
}

const CODECS: Record<string, () => Codec> = {
  UNCOMPRESSED: () => toCodec((input) => input),
  SNAPPY: () => toWasmCodec(openSnappy()),
  GZIP: () => toCodec((input, size) => unzipSync(input, zlibOptions(size))),
  BROTLI: () => toCodec((input, size) => brotliDecompressSync(input, zlibOptions(size))),
  LZ4: () => decompressLz4,
  LZ4_RAW: () => decompressLz4Raw,
  ZSTD: () => toWasmCodec((input, size) => zstd.decode(input, size)),
};

/** A thread opens each codec once. */
const opened: Record<string, Codec> = {};

export function openCodec(name: string): Codec {
  if (!(name in CODECS)) throw unsupported(`is compressed with ${name}`);
  opened[name] ??= CODECS[name]();
  return opened[name];
}
