// Where the installed product's own files are.
import { basename, join } from "node:path";

/** Bundles lie in dist/, and this source, which tests and scripts run, one folder deeper. */
const ROOT: string = join(__dirname, basename(__dirname) === "base" ? "../.." : "..");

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
