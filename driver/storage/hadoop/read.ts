// `hadoop fs -cat` shares its standard output with the JVM's warnings and with whatever a site's scripts echo. So it is
// given a marker file before and after the wanted ones, and only what lies between the two is data.
import { readFileSync } from "node:fs";
import type { Readable } from "node:stream";
import { CcfError, Exit } from "../../../lib/base/errors";
import { confPath } from "../../base/paths";
import { inBatches, nameCall } from "./fs-shell";
import { pathToRead } from "./paths";
import { isNoise, startTool, toolFailure } from "./tools";

const MARKER_FILE = "cat-marker";

/** Yields the bytes between the first two markers, and returns how many markers there were. */
export async function* betweenMarkers(chunks: AsyncIterable<Buffer>, marker: Buffer): AsyncGenerator<Buffer, number> {
  let markers = 0;
  let held: Buffer = Buffer.alloc(0);
  for await (const chunk of chunks) {
    let rest = held.length > 0 ? Buffer.concat([held, chunk]) : chunk;
    for (let at = rest.indexOf(marker); at >= 0; at = rest.indexOf(marker)) {
      if (markers++ === 1 && at > 0) yield rest.subarray(0, at);
      rest = rest.subarray(at + marker.length);
    }
    // The end may be the start of a marker.
    const suspect = rest.indexOf(marker[0], Math.max(0, rest.length - marker.length + 1));
    const sure = suspect < 0 ? rest.length : suspect;
    if (markers === 1 && sure > 0) yield rest.subarray(0, sure);
    held = rest.subarray(sure);
  }
  return markers;
}

export async function* readFiles(paths: string[], signal: AbortSignal): AsyncIterable<Buffer> {
  const markerPath = confPath(MARKER_FILE);
  for (const batch of inBatches(paths.map(pathToRead))) {
    const args = ["fs", "-cat", pathToRead(markerPath), ...batch, pathToRead(markerPath)];
    const child = startTool("hadoop", args, { signal, stdout: "pipe", onErrorLine: isNoise });
    try {
      const markers = yield* betweenMarkers(child.process.stdout as Readable, readFileSync(markerPath));
      const ending = await child.ended;
      signal.throwIfAborted();
      const call = nameCall(args.slice(0, -1));
      if (ending.code !== 0) throw toolFailure(call, ending);
      if (markers !== 2) throw new CcfError(Exit.failed, `${call} did not print the files as they are. Run again.`);
    } finally {
      child.process.kill();
    }
  }
}
