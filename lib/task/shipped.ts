// Files of IDs that the driver sends with a job. On their way they lie on the driver's disk, in Hadoop's staging folder
// and in each worker's cache. So for an input in an encryption zone they are encrypted, with a key that lies in the zone.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { applyKey } from "../base/scratch-cipher";
import { prepareFsCall } from "./fs-shell";

/** `KeyPlace`, as JSON in base64url. If it is set, the job's shipped files are encrypted. */
export const KEY_VARIABLE = "CCF_KEY_PLACE";

export interface KeyPlace {
  /** As `hadoop fs -cat` takes it. */
  path: string;
  /** The driver's own command. */
  hadoop: string;
}

/** The mark tells the key from whatever else `hadoop fs` prints. */
export function spellKey(key: Uint8Array): string {
  return `ccf-key:${Buffer.from(key).toString("hex")}\n`;
}

function fetchKey({ path, hadoop }: KeyPlace): Buffer {
  const { command, args, env } = prepareFsCall(hadoop, ["-cat", path]);
  const { stdout, stderr, error } = spawnSync(command, args, { env, encoding: "utf8" });
  const [, hex] = /ccf-key:([\da-f]+)\n/.exec(stdout ?? "") ?? [];
  if (hex !== undefined) return Buffer.from(hex, "hex");
  throw new Error(`hadoop fs -cat could not read ${path}: ${error?.message ?? stderr.trim().split("\n").at(-1)}`);
}

export function readShipped(name: string): Buffer {
  const content = readFileSync(name);
  const place = process.env[KEY_VARIABLE];
  if (place) applyKey(fetchKey(JSON.parse(Buffer.from(place, "base64url").toString())), 0, content);
  return content;
}
