// The bundle that reads Parquet, as the driver uses it.
import { InputError } from "../../../lib/base/errors";
import { loadParquet, type ParquetBundle } from "../../../lib/formats/parquet/bundle";
import { limitPages, type Reading } from "../../../lib/formats/parquet/layout";
import { measureMachine, readAddressSpace } from "../../base/machine";
import { bundlePath } from "../../paths";
import type { InputSettings } from "../detect/evidence";

/** How this process and its threads read pages. */
export function describeReading({ memory = measureMachine().memory / 2 }: InputSettings): Reading {
  const mayUseWasm = !Number.isFinite(readAddressSpace());
  return { bundle: bundlePath("parquet"), maxPageBytes: limitPages(memory), mayUseWasm };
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
