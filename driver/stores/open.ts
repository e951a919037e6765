import { resolve } from "node:path";
import type { Context } from "../log";
import { localStore } from "./local";
import { isRemote, type Store } from "./store";

/** A user's path as a store takes it: a Hadoop URI with no slash at its end, or an absolute local path. */
export function resolvePath(path: string): string {
  if (isRemote(path)) return path.replace(/(?<=[^/:])\/+$/, "");
  // As Hadoop does, take what follows `file:` as it stands, without percent escapes.
  return resolve(path.replace(/^file:(\/\/(localhost)?)?(?=\/)/i, ""));
}

/** The store that holds a path. */
export async function openStore(path: string, context: Context): Promise<Store> {
  if (!isRemote(path)) return localStore;
  const { createHadoopStore } = await import("./hadoop");
  return createHadoopStore(context);
}
