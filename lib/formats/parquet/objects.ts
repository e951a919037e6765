// Rows as objects, for the checkpoints of a Delta table's log, whose columns hold structs and maps.
import { parquetMetadata, parquetSchema } from "hyparquet/src/metadata.js";
import { parquetReadObjects } from "hyparquet/src/read.js";
import { openCodec } from "./codecs";
import { PageBuffer } from "./file";

const CODECS: string[] = ["SNAPPY", "GZIP", "BROTLI", "LZ4", "LZ4_RAW", "ZSTD"];
const ROWS_AT_ONCE = 65_536;

function decompress(codec: string, stored: Uint8Array, size: number): Uint8Array {
  const [input, output] = [new PageBuffer().reserve(stored.length), new PageBuffer().reserve(size)];
  input.bytes.set(stored);
  openCodec(codec)(input, 0, stored.length, output, size);
  return new Uint8Array(output.bytes.buffer, output.bytes.byteOffset, size);
}

/** Yields a file's rows, some at a time, with those of the `wanted` columns that it has. */
export async function* readObjects(bytes: Uint8Array, wanted: string[]): AsyncGenerator<object[]> {
  const file = new Uint8Array(bytes).buffer;
  const metadata = parquetMetadata(file);
  const names = parquetSchema(metadata).children.map(({ element }): string => element.name);
  const columns = wanted.filter((name: string): boolean => names.includes(name));
  const compressors = Object.fromEntries(
    CODECS.map((codec: string) => [codec, (stored: Uint8Array, size: number) => decompress(codec, stored, size)]),
  );
  const rows = Number(metadata.num_rows);
  for (let rowStart = 0; rowStart < rows; rowStart += ROWS_AT_ONCE) {
    const rowEnd = Math.min(rows, rowStart + ROWS_AT_ONCE);
    yield await parquetReadObjects({ file, metadata, columns, compressors, rowStart, rowEnd });
  }
}
