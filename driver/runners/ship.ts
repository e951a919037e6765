import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import type { Shipment } from "./runner";

/** Ships a file as it is, from a private local folder. YARN would put one that all can read into its public cache. */
export async function shipPlainly(folder: string, name: string, content: Uint8Array): Promise<Shipment> {
  const path = join(folder, name);
  await writeFile(path, content, { mode: 0o600 });
  return { path, env: {} };
}
