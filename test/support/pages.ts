import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./ccf";

/** The blocks of shell commands in a page of the docs. */
export const blocksOf = (page) =>
  [...readFileSync(join(ROOT, page), "utf8").matchAll(/^```sh\n(.*?)^```/gms)].map(([, block]) => block);
