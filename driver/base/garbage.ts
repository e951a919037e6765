import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";

/** Hands dropped arrays' memory back, where V8 would wait for pressure. */
export function collectGarbage(): void {
  setFlagsFromString("--expose-gc");
  runInNewContext("gc")();
}
