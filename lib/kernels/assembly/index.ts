// The kernels, in AssemblyScript. The build compiles them to one module, whose exports ../kernel.ts declares.
export {
  countLineFeeds,
  findWatchEntry,
  findWords,
  inspectCells,
  joinCells,
  joinKinds,
  zipCells,
} from "./cells";
export { copyPlainCells } from "./csv";
export { readDecimals } from "./decimals";
export { hashText } from "./hashes";
export { packId, packPairs } from "./pack";
export { cutCells, cutRecords } from "./records";
export { dropMarkedPairs, dropRepeatedNodes } from "./sieve";
export { spellCells, spellId, spellRaggedRows, spellRows } from "./spell";
export { spellKeys } from "./spell-keys";
export { cutRows, packRows, sumLines } from "./stored-rows";
export {
  findCaselessEntry,
  findLowRanks,
  findOtherDates,
  findSeparators,
  foldValues,
  joinValues,
  keepDigits,
  measureValues,
  pairValues,
  readLines,
  screenValues,
  writeLines,
} from "./values";
