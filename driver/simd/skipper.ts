// Runs skip.wat over a block of stored rows, in a memory of its own: the block, the totals, masks, and a copy of the filter.
import { readFileSync } from "node:fs";
import { KiB, viewOf } from "../../lib/base/bytes";
import type { LineBlock } from "../../lib/generation/blocks";
import { filterShiftOf } from "../../lib/generation/id-index";
import { CELLS, type FastSkipper, type Search } from "../../lib/generation/pass";
import { MAX_ID_BYTES } from "../../lib/ids/order";
import { ENTITY_BYTES } from "../../lib/rows/entity-cell";
import { distPath } from "../base/paths";

const PAGE_BYTES: number = 64 * KiB;
/** Room for loads that run past the block. */
const MARGIN = 64;

/** Undefined where WebAssembly, its SIMD or the address space that it reserves cannot be had. */
export function openSkipper(
  { cell, filter }: Search,
  isSummed: boolean,
  capacity: number,
): (FastSkipper & { block: LineBlock }) | undefined {
  const code = readFileSync(distPath("skip.wasm"));
  const totals = 4 * Math.ceil((capacity + MARGIN) / 4);
  const addresses = { totals, masks: totals + 8, filter: totals + 40 };
  const pages = Math.ceil((addresses.filter + filter.byteLength) / PAGE_BYTES);
  const settings = { filterShift: filterShiftOf(filter), cell: CELLS.indexOf(cell), isSummed: Number(isSummed) };
  try {
    const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
    const host = { memory, ...addresses, ...settings, maxIdBytes: MAX_ID_BYTES, entityBytes: ENTITY_BYTES };
    const { exports } = new WebAssembly.Instance(new WebAssembly.Module(code), { host });
    const bytes = Buffer.from(memory.buffer, 0, totals);
    new Uint8Array(memory.buffer, addresses.masks, 16).fill(0xff);
    new Int32Array(memory.buffer, addresses.filter).set(filter);
    return {
      skip: (exports as Pick<FastSkipper, "skip">).skip,
      totals: new Int32Array(memory.buffer, totals, 2),
      block: { bytes, view: viewOf(bytes), start: 0, stop: 0 },
    };
  } catch {
    return undefined;
  }
}
