import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import type { Shipment } from "./runner";

/** Ships a file as it is, from a private local folder. */
export async function shipPlainly(folder: string, name: string, content: Uint8Array): Promise<Shipment> {
  const path = join(folder, name);
  await writeFile(path, content);
  return { path, env: {} };
}
