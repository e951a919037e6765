// A task's census as the words of blocks, so that it travels with the settled records.
import type { CensusResult } from "../graph/census";

/** So much fits in a block, as does one label. */
const SIZES_PER_BLOCK = 1000;

export function packCensus({ histogram, largest }: CensusResult): Int32Array[] {
  const parts: CensusResult[] = largest.map((component) => ({ histogram: [], largest: [component] }));
  for (let i = 0; i < histogram.length; i += SIZES_PER_BLOCK) {
    parts.push({ histogram: histogram.slice(i, i + SIZES_PER_BLOCK), largest: [] });
  }
  return parts.map((part): Int32Array => {
    const json = JSON.stringify(part);
    const words = new Int32Array(Math.ceil(json.length / 4));
    Buffer.from(words.buffer).fill(" ").write(json, "latin1");
    return words;
  });
}

export function unpackCensus(words: Int32Array): CensusResult {
  return JSON.parse(Buffer.from(words.buffer, words.byteOffset, words.byteLength).toString("latin1"));
}
