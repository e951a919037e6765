// Parquet's code and libraries are a bundle of their own, which is loaded when the first such file is met.
import { resolve } from "node:path";

export type ParquetBundle = typeof import("./index");

/** A task finds it in its working folder. */
export function loadParquet(path: string): ParquetBundle {
  return require(resolve(path));
}
