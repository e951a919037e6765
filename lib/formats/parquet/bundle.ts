// Parquet's code and libraries are a bundle of their own, which is loaded when the first such file is met.
import { resolve } from "node:path";
import type { PairBatch } from "../../ids/pair-batch";
import type { Trace } from "../common/filter";
import type { BlockParser } from "../common/format";
import type { ParserSetup } from "../common/report";
import type { ParquetLayout } from "./layout";

export interface ParquetBundle {
  createParser(setup: ParserSetup, batch: PairBatch, trace?: Trace): BlockParser<ParquetLayout>;
}

/** A task finds it in its working folder. */
export function loadParquet<Bundle extends ParquetBundle>(path: string): Bundle {
  return require(resolve(path));
}
