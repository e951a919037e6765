// Parquet's code and libraries are a bundle of their own, which is loaded when the first such file is met.
import { resolve } from "node:path";

export type ParquetBundle = typeof import("./index");

let loaded: ParquetBundle | undefined;

/** A task finds it in its working folder. Await `startParquet` before the bundle reads a page. */
export function loadParquet(path: string): ParquetBundle {
  loaded = require(resolve(path)) as ParquetBundle;
  return loaded;
}

/** Readies the codecs of the bundle, if this thread has loaded it. */
export async function startParquet(): Promise<void> {
  await loaded?.startCodecs();
}
