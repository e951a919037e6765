import { applyKey, drawKey } from "../../../lib/base/scratch-cipher";
import { KEY_VARIABLE, type KeyPlace, spellKey } from "../../../lib/task/shipped";
import { childOf } from "../../base/locations";
import { pathToRead } from "../../storage/hadoop/paths";
import { requireTool } from "../../storage/hadoop/tools";
import type { Store } from "../../storage/store";
import type { WorkFolder } from "../../storage/work-folder";
import type { Shipment } from "../runner";
import { shipPlainly } from "../ship";

/** Ships a file under a key of its own, which stays in the work folder and so in the encryption zone. */
export async function shipEncrypted(
  store: Store,
  work: Pick<WorkFolder, "path" | "localScratch">,
  name: string,
  content: Uint8Array,
): Promise<Shipment> {
  const key = drawKey();
  const keyPath = childOf(work.path, `${name}.key`);
  await store.write(keyPath, [Buffer.from(spellKey(key))]);
  const encrypted = Buffer.from(content);
  applyKey(key, 0, encrypted);
  const place: KeyPlace = { path: pathToRead(keyPath), hadoop: requireTool("hadoop") };
  const { path } = await shipPlainly(work.localScratch, name, encrypted);
  return { path, env: { [KEY_VARIABLE]: Buffer.from(JSON.stringify(place)).toString("base64url") } };
}
