// Runs the command's bundle from bytecode that the build has stored. Compiling it would take as long as a small run.
import { readFileSync } from "node:fs";
import { dirname } from "node:path";
import { Script } from "node:vm";
import { bundlePath, distPath } from "../paths";

export const CODE_CACHE: string = distPath("cli.cache");

/** The build ends the bundle with so many characters of its hash. */
export const HASH_LENGTH = 32;

/** V8 tells one source from another only by length, so a cache starts with what it is good for. */
function stampOf(source: string): Buffer {
  return Buffer.from(`${source.slice(-HASH_LENGTH)} ${process.version} ${process.platform} ${process.arch}\n`);
}

function readCache(stamp: Buffer): Buffer | undefined {
  try {
    const stored = readFileSync(CODE_CACHE);
    return stamp.equals(stored.subarray(0, stamp.length)) ? stored.subarray(stamp.length) : undefined;
  } catch {
    return undefined;
  }
}

/** Starts the command. The result makes a cache of all that has been compiled by the time it is called. */
export function launch(): () => Buffer {
  const filename = bundlePath("cli");
  const source = readFileSync(filename, "utf8");
  const stamp = stampOf(source);
  const wrapped = `(function (require, __filename, __dirname) {${source}\n})`;
  const script = new Script(wrapped, { filename, cachedData: readCache(stamp) });
  script.runInThisContext()(require, filename, dirname(filename));
  return (): Buffer => Buffer.concat([stamp, script.createCachedData()]);
}
