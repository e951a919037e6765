// One thread writes a whole file of a form, for a consumer that takes its time.
import { RowEncoder } from "./encoder";
import type { Encoded, Form } from "./form";
import { makeHead, makeTail } from "./frame";

/** `onEnd` is called before the file's last bytes are given. */
export async function* encodeStream(
  text: AsyncIterable<Buffer>,
  form: Form,
  onEnd: (encoded: Encoded) => void,
): AsyncGenerator<Buffer> {
  const ready: Buffer[] = [makeHead(form)];
  let size = ready[0].length;
  const encoder = new RowEncoder(form, (pieces): number => {
    const offset = size;
    ready.push(Buffer.concat(pieces));
    size += ready[ready.length - 1].length;
    return offset;
  });
  // The head waits for the first rows, so a source that fails at once leaves nothing.
  for await (const piece of text) {
    encoder.write(piece);
    if (encoder.encoded.rows > 0) yield* ready.splice(0);
  }
  const encoded = encoder.end();
  onEnd(encoded);
  yield Buffer.concat([...ready, makeTail(form, encoded)]);
}
