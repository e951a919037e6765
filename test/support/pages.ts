import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./ccf";

/** The blocks of shell commands, or of another language, in a page of the docs. */
export const blocksOf = (page, language = "sh") =>
  [...readFileSync(join(ROOT, page), "utf8").matchAll(/^```(\w*)\n(.*?)^```/gms)]
    .filter(([, name]) => name === language)
    .map(([, , block]) => block);
