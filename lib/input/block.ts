// PROVISIONAL: the reader's owner fills these in. Both must survive postMessage.

/** What a parser must know of a block besides its bytes. */
export interface BlockInfo {
  length: number;
}

/** What a parser found in one block besides its pairs. */
export interface BlockReport {
  lines: number;
}
