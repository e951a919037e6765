// Snappy's raw format (format_description.txt of google/snappy). It copies whole words and reuses its output, which
// the decoders on npm do not. Tasks cannot use WebAssembly, so the loop is here as well as in snappy.wat.
import { KiB } from "../../base/bytes";
import { copyLiteral, copyMatch } from "./copy";
import { type Codec, type PageBuffer, SLACK } from "./file";
import type { PageReading } from "./layout";
import { loadWasm } from "./wasm";

const WASM_PAGE_BYTES: number = 64 * KiB;

interface SnappyModule {
  memory: { buffer: ArrayBuffer; grow(pages: number): void };
  decompress(start: number, end: number, output: number, size: number): number;
}

/** Checks the size that comes first, and returns where the elements start. */
function passSize({ view }: PageBuffer, start: number, end: number, size: number): number {
  let read = start;
  let stated = 0;
  for (let weight = 1, byte = 128; byte >= 128 && read < end; weight *= 128) {
    byte = view.getUint8(read++);
    stated += (byte & 127) * weight;
  }
  if (stated !== size) throw new Error("it has another size than stated");
  return read;
}

export function openSnappy(reading: PageReading): Codec {
  const module = loadWasm<SnappyModule>("snappy", reading);
  if (!module) return decompressSnappy;
  const { memory, decompress } = module;
  return (input: PageBuffer, start: number, end: number, output: PageBuffer, size: number): void => {
    const elements = input.bytes.subarray(passSize(input, start, end, size), end);
    const first = elements.length + SLACK;
    const lacking = first + size + SLACK - memory.buffer.byteLength;
    if (lacking > 0) memory.grow(Math.ceil(lacking / WASM_PAGE_BYTES));
    new Uint8Array(memory.buffer).set(elements);
    if (!decompress(0, elements.length, first, size)) throw new Error("a literal or a copy is out of range");
    output.bytes.set(new Uint8Array(memory.buffer, first, size));
  };
}

function decompressSnappy(input: PageBuffer, start: number, end: number, output: PageBuffer, size: number): void {
  const from = input.view;
  const to = output.view;
  let read = passSize(input, start, end, size);
  let written = 0;
  while (read < end) {
    const word = from.getInt32(read, true);
    const kind = word & 3;
    let length = ((word & 255) >> 2) + 1;
    if (kind === 0) {
      read = (read + 1) | 0;
      if (length > 60) {
        const count = length - 60;
        length = ((from.getInt32(read, true) & (-1 >>> (32 - 8 * count))) + 1) | 0;
        read = (read + count) | 0;
      }
      if (length <= 0 || length > end - read || length > size - written) throw new Error("a literal is too long");
      copyLiteral(input, read, output, written, length);
      read = (read + length) | 0;
    } else {
      let offset = (word >> 8) & 0xffff;
      if (kind === 1) {
        length = ((word >> 2) & 7) + 4;
        offset = ((word & 0xe0) << 3) | (offset & 255);
      } else if (kind === 3) offset = from.getInt32(read + 1, true);
      read = (read + (kind === 3 ? 5 : kind + 1)) | 0;
      if (offset <= 0 || offset > written || length > size - written) throw new Error("a copy is out of range");
      copyMatch(to, written, offset, length);
    }
    written = (written + length) | 0;
  }
  if (read !== end || written !== size) throw new Error("it has another size than stated");
}
