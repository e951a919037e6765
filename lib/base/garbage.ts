import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";

let collect: ((options?: { type: "minor" }) => void) | undefined;

function findCollector(): NonNullable<typeof collect> {
  if (collect === undefined) setFlagsFromString("--expose-gc");
  collect ??= runInNewContext("gc") as NonNullable<typeof collect>;
  return collect;
}

/** Hands dropped arrays' memory back, where V8 would wait for pressure. */
export function collectGarbage(): void {
  findCollector()();
}

/** The same for only the arrays that were made lately, which is much quicker. */
export function collectYoungGarbage(): void {
  findCollector()({ type: "minor" });
}
