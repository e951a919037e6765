// The kernels, in AssemblyScript. The build compiles them to one module, whose exports ../kernel.ts declares.
export { findWatchEntry, findWords, hashCells, hashText, inspectCells, joinCells, zipCells } from "./cells";
export { readDecimals } from "./decimals";
export { packId, packPairs } from "./pack";
export { cutRecords } from "./records";
export { spellCells, spellId, spellRows } from "./spell";
