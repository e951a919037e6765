import { RowWriter, type WriterOptions } from "./row-writer";

/** Turns steps that write rows into pieces of bytes, for a consumer that takes its time. No step may write much. */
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
