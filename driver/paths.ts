// Where the installed product's own files are. Bundles lie in dist/ and this source in driver/, both below the root.
import { join } from "node:path";

const ROOT: string = join(__dirname, "..");

export function distPath(name: string): string {
  return join(ROOT, "dist", name);
}

/** A program of dist/, by its name without `.cjs`. */
export function bundlePath(name: string): string {
  return distPath(`${name}.cjs`);
}

export function confPath(name: string): string {
  return join(ROOT, "hadoop-conf", name);
}
