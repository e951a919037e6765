import { BlockCutter, type LineBlock } from "../../lib/rows/line-blocks";
import type { Store, StoredFile } from "../storage/store";

/** Reads our own part files in blocks of whole lines, for `take`. It yields after each chunk, so the caller sets the pace. */
export async function* readBlocks(
  store: Store,
  parts: StoredFile[],
  take: (block: LineBlock) => void,
): AsyncGenerator<void> {
  const cutter = new BlockCutter(take);
  const files = parts.filter(({ bytes }) => bytes > 0);
  const sizes = files.map(({ bytes }) => bytes);
  let left = sizes.shift() ?? 0;
  for await (let chunk of store.read(files.map(({ path }) => path))) {
    // A file's last line may lack its end.
    for (; chunk.length >= left; left = sizes.shift() ?? Number.POSITIVE_INFINITY) {
      cutter.write(chunk.subarray(0, left));
      cutter.finish();
      chunk = chunk.subarray(left);
    }
    left -= chunk.length;
    yield cutter.write(chunk);
  }
  cutter.finish();
}
