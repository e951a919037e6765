// What dist/parquet.cjs offers. Other bundles load it by `loadParquet`, and import only `layout.ts` from this folder.
export { startCodecs } from "./codecs";
export { checkUses } from "./column-uses";
export { ParquetFault } from "./faults";
export { readerOf } from "./file";
export { listFolderColumns } from "./folders";
export { readFooter } from "./footer";
export { readObjects } from "./objects";
export { listRanges, measureExtent, measurePages } from "./ranges";
export { ParquetReader } from "./reader";
export { sampleRows } from "./sample";
export { ParquetSplitReader } from "./split";
export { ParquetSpool } from "./spool";
