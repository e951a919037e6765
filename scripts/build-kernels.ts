// Compiles the kernels to dist/kernels.json, as base64, which the bundles then take in.
import { execFileSync } from "node:child_process";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const root: string = join(__dirname, "..");
const compiler: string = join(root, "node_modules/assemblyscript/bin/asc.js");
const compiled: string = join(root, "dist/kernels.wasm");

const FLAGS: string[] = [
  ...["-O3", "--noAssert", "--enable", "simd"],
  // The kernels allocate nothing themselves, and their addresses always have 32 bits.
  ...["--runtime", "stub", "--importMemory", "--disableWarning", "201"],
  // For the names of functions in a profile.
  "--debug",
];

execFileSync(process.execPath, [compiler, "lib/kernels/assembly/index.ts", "--outFile", compiled, ...FLAGS], {
  cwd: root,
  stdio: ["ignore", process.stderr, process.stderr],
});
writeFileSync(join(root, "dist/kernels.json"), JSON.stringify(readFileSync(compiled, "base64")));
rmSync(compiled);
