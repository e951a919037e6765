// The bundle that reads Parquet, as the driver uses it.

import { InputError } from "../../../lib/base/errors";
import { loadParquet, type ParquetBundle } from "../../../lib/formats/parquet/bundle";
import { limitPages, type PageReading } from "../../../lib/formats/parquet/layout";
import { localMemoryOf } from "../../base/config";
import { bundlePath } from "../../base/paths";
import type { InputSettings } from "../detect/evidence";

/** How this process and its threads read pages. */
export function describeReading(settings: InputSettings): PageReading {
  return { bundle: bundlePath("parquet"), maxPageBytes: limitPages(localMemoryOf(settings)) };
}

/** Await it before the first call of `withParquet`. */
export function prepareParquet(): Promise<void> {
  return loadParquet(bundlePath("parquet")).startCodecs();
}

/** What the bundle finds wrong becomes exit 3, with the file's `name`. */
export function withParquet<T>(name: string, use: (parquet: ParquetBundle) => T): T {
  const parquet = loadParquet(bundlePath("parquet"));
  try {
    return use(parquet);
  } catch (error) {
    throw error instanceof parquet.ParquetFault ? new InputError({ file: name, ...error.fault }) : error;
  }
}
