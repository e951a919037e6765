// Where one split holds several files, Hadoop is asked to put each line's byte offset and a TAB before it.
// An offset of 0 is the only sign that another file starts.
import { LF, TAB, ZERO } from "../base/bytes";

/** Set in the environment of mappers whose lines have offsets. */
export const OFFSETS_VARIABLE = "CCF_INPUT_OFFSETS";

/** Gives `write` the lines of some chunks without their offsets, and calls `startFile` before each file's first. */
export function dropOffsets(write: (chunk: Buffer) => void, startFile: () => void): (chunk: Buffer) => void {
  let place: "lineStart" | "offset" | "text" = "lineStart";
  return (chunk: Buffer): void => {
    const kept = Buffer.allocUnsafe(chunk.length);
    let length = 0;
    for (let at = 0; at < chunk.length; at++) {
      const byte = chunk[at];
      if (place === "text") {
        kept[length++] = byte;
        if (byte === LF) place = "lineStart";
        continue;
      }
      if (place === "lineStart" && byte === ZERO) {
        write(kept.subarray(0, length));
        length = 0;
        startFile();
      }
      place = byte === TAB ? "text" : "offset";
    }
    write(kept.subarray(0, length));
  };
}
