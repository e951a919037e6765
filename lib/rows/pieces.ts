import { RowWriter, type WriterOptions } from "./row-writer";

/** Yields the rows that `write` writes, as pieces of bytes. They are held until `write` yields, so it must do so often. */
export async function* gatherPieces(
  write: (out: RowWriter) => Iterable<void> | AsyncIterable<void>,
  options?: WriterOptions,
): AsyncGenerator<Buffer> {
  const pieces: Buffer[] = [];
  const out = new RowWriter((piece) => void pieces.push(Buffer.from(piece)), options);
  for await (const _ of write(out)) if (pieces.length > 0) yield* pieces.splice(0);
  out.flush();
  yield* pieces;
}
