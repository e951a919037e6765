import { isRemote } from "../../base/locations";
import type { Context } from "../../base/log";
import { createHadoopStore } from "../../storage/hadoop/store";
import { localStore } from "../../storage/local";
import type { Store } from "../../storage/store";

/** Each call of `hadoop fs` starts a JVM, which the datasets of a work folder on the local disk do not need. */
export function createDatasetStore(context: Context): Store {
  const hadoop = createHadoopStore(context);
  const storeOf = (paths: string[]): Store => (paths.some(isRemote) ? hadoop : localStore);
  return {
    ...hadoop,
    names: (path) => storeOf([path]).names(path),
    files: (path) => storeOf([path]).files(path),
    read: (paths) => storeOf(paths).read(paths),
    write: (path, content) => storeOf([path]).write(path, content),
    remove: (paths) => storeOf(paths).remove(paths),
  };
}
