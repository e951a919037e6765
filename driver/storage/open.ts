import { isRemote } from "../base/locations";
import type { Context } from "../base/log";
import { createHadoopStore } from "./hadoop/store";
import { localStore } from "./local";
import type { Store } from "./store";

/** The store that holds a path. */
export async function openStore(path: string, context: Context): Promise<Store> {
  if (!isRemote(path)) return localStore;
  return createHadoopStore(context);
}
