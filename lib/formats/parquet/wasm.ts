import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { PageReading } from "./layout";

/** The exports of a module beside the bundle. Undefined where it may not run, or cannot. */
export function loadWasm<Exports>(
  name: string,
  { bundle, mayUseWasm }: PageReading,
  env: object = {},
): Exports | undefined {
  if (!mayUseWasm) return undefined;
  const code = readFileSync(join(dirname(bundle), `${name}.wasm`));
  try {
    return new WebAssembly.Instance(new WebAssembly.Module(code), { env }).exports as Exports;
  } catch {
    return undefined;
  }
}
