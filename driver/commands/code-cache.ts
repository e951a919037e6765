// Runs the command's bundle from bytecode that the build has stored. Compiling it would take as long as a small run.

import { readFileSync } from "node:fs";
import { dirname } from "node:path";
import { Script } from "node:vm";
import { attempt } from "../../lib/base/errors";
import { bundlePath, distPath } from "../base/paths";

/** Each has a cache of its own, since a run pays for all the code in its cache. The other commands take that of `run`. */
export type CachedCommand = "run" | "refresh";

export function cachePath(command: CachedCommand): string {
  return distPath(`${command}.cache`);
}

/** The build ends the bundle with so many characters of its hash. */
export const HASH_LENGTH = 32;

/** Modules that a small run imports and never calls. Loading them would add a tenth to its time. */
const LOADED_ON_USE = /^node:(child_process|stream|stream\/consumers|tty|worker_threads)$/;

/** V8 tells one source from another only by length, so a cache starts with what it is good for. */
function stampOf(source: string): Buffer {
  return Buffer.from(`${source.slice(-HASH_LENGTH)} ${process.version} ${process.platform} ${process.arch}\n`);
}

function readCache(command: CachedCommand, stamp: Buffer): Buffer | undefined {
  const stored = attempt(() => readFileSync(cachePath(command)));
  return stored?.subarray(0, stamp.length).equals(stamp) ? stored.subarray(stamp.length) : undefined;
}

/** The proxy is the prototype, since that is what esbuild's `import()` keeps of a module with no keys. */
function requireOnUse(name: string): unknown {
  return LOADED_ON_USE.test(name)
    ? Object.create(new Proxy({}, { get: (_, key) => require(name)[key] }))
    : require(name);
}

export interface Launcher {
  /** Starts the command, with the arguments of this process. */
  launch(): void;
  /** A cache of all that has been compiled so far. */
  takeCache(): Buffer;
}

/** The build writes the bundle as one function, in ASCII, so that it is compiled as it is read. */
export function loadCommand(command: CachedCommand): Launcher {
  const filename = bundlePath("cli");
  const source = readFileSync(filename, "latin1");
  const stamp = stampOf(source);
  const script = new Script(source, { filename, cachedData: readCache(command, stamp) });
  return {
    launch: (): void => script.runInThisContext()(requireOnUse, filename, dirname(filename)),
    takeCache: (): Buffer => Buffer.concat([stamp, script.createCachedData()]),
  };
}
