// Tells the scanners which lines of a layout are clean, so that the general parser need not see them.
import { SPACE, TAB, viewOf } from "../../base/bytes";
import { DEFAULT_NULLS, listSuspectNulls } from "../common/ids";
import type { ParserSetup } from "../common/report";
import { Cells, COMMENT_MARKERS } from "./cells";
import { TEXT_START } from "./headings";
import { TOTALS } from "./ids";
import { BLANKS, type Layout, toBytes } from "./layout";
import { FOOTER_CELLS } from "./printed";

/** Few enough false alarms, each of which costs one line in the general parser. */
const BITS_PER_WORD = 64;
const MAX_HASH_BITS: number = 2 ** 28;

/** A set of cells that may say yes to others too. */
export class TokenFilter {
  readonly hasSmallInteger: boolean;
  /** For each first byte, a bit for each length modulo 32. */
  readonly shapes: Int32Array = new Int32Array(256);
  private readonly hashes: Int32Array;

  constructor(words: string[]) {
    const bits = Math.min(MAX_HASH_BITS, 2 ** Math.ceil(Math.log2(BITS_PER_WORD * (words.length + 64))));
    this.hashes = new Int32Array(bits / 32);
    this.hasSmallInteger = words.some((word: string): boolean => /^\d{1,9}$/.test(word));
    for (const word of words) {
      this.shapes[word.charCodeAt(0) & 0xff] |= 1 << word.length;
      const hash = hashBytes(viewOf(toBytes(word)), 0, word.length);
      this.hashes[(hash >>> 5) & (this.hashes.length - 1)] |= 1 << hash;
    }
  }

  mayHold(view: DataView, start: number, end: number): boolean {
    if (((this.shapes[view.getUint8(start)] >> (end - start)) & 1) === 0) return false;
    const hash = hashBytes(view, start, end);
    return ((this.hashes[(hash >>> 5) & (this.hashes.length - 1)] >> hash) & 1) === 1;
  }
}

function hashBytes(view: DataView, start: number, end: number): number {
  let hash = 0;
  let at = start;
  for (; at + 4 <= end; at += 4) hash = Math.imul(hash ^ (hash >>> 15) ^ view.getInt32(at, true), 0x9e3779b1);
  for (; at < end; at++) hash = Math.imul(hash ^ (hash >>> 15) ^ view.getUint8(at), 0x9e3779b1);
  return hash ^ (hash >>> 15);
}

export interface ScanPlan {
  separator: number;
  /** TAB where runs of blanks separate; otherwise `separator` again. */
  otherSeparator: number;
  quotes: boolean;
  minCells: number;
  maxCells: number;
  /** Whether every cell is an ID. Otherwise the columns say which are; -1 stands for none. */
  cliques: boolean;
  firstColumn: number;
  secondColumn: number;
  scoreColumn: number;
  minScore: number;
  /** The byte that stands, with a separator, before each edge; or -1. */
  prefix: number;
  /** Whether a line that starts with two small integers is an edge between them, and whether IDs must be integers. */
  integers: boolean;
  onlyIntegers: boolean;
  /** 1 for each first byte of a line that the general parser must see. */
  doubtfulStarts: Uint8Array;
  /** Null markers, a header's names and the like; and the excluded IDs, if there are any. */
  watched: TokenFilter;
  excluded: TokenFilter | undefined;
  /** Whether IDs that end like `1.0` stop the scan. One of them is enough for a warning. */
  watchesFloats: boolean;
  /** Whether bytes above 127 are clean. The parser sets this once it has checked a block's encoding. */
  highBytes: boolean;
}

/** Undefined if the scanners cannot read this layout. */
export function planScan(layout: Layout, setup: ParserSetup, excluded: TokenFilter | undefined): ScanPlan | undefined {
  const { kind, columns, scoreColumn = -1 } = layout;
  const separator = layout.separator === "" ? 0 : layout.separator.charCodeAt(0);
  if (layout.separator.length > 1 || separator > 126 || /[\w+.-]/.test(layout.separator)) return undefined;
  if (layout.isPrinted || layout.relationColumn !== undefined) return undefined;
  const isPlain = kind === "plain";
  const watched = new TokenFilter(isPlain ? [] : listWatched(layout, setup));
  const doubtfulStarts = new Uint8Array(256);
  for (const marker of layout.comments ?? COMMENT_MARKERS) doubtfulStarts[marker.charCodeAt(0)] = 1;
  const startsPlainly = !doubtfulStarts.subarray(0x30, 0x3a).includes(1) && doubtfulStarts[0x22] === 0;
  doubtfulStarts[0xef] = 1;
  const watchesIntegers = watched.hasSmallInteger || (!isPlain && excluded?.hasSmallInteger === true);
  return {
    separator,
    otherSeparator: layout.separator === BLANKS ? TAB : separator,
    quotes: layout.quotes,
    minCells: layout.minCells,
    maxCells: layout.maxCells,
    cliques: kind === "cliques",
    firstColumn: columns[0] ?? -1,
    secondColumn: columns[1] ?? -1,
    scoreColumn,
    minScore: setup.minScore ?? 0,
    prefix: layout.prefixes && layout.prefixes.charCodeAt(0) !== SPACE ? layout.prefixes.charCodeAt(0) : -1,
    integers: columns[0] === 0 && columns[1] === 1 && scoreColumn < 0 && startsPlainly && !watchesIntegers,
    onlyIntegers: kind === "numbered",
    doubtfulStarts,
    watched,
    excluded: isPlain ? undefined : excluded,
    watchesFloats: !isPlain,
    highBytes: false,
  };
}

/** The same plan, but one that also stops at lines that start with a letter. */
export function watchText(plan: ScanPlan): ScanPlan {
  const doubtfulStarts = plan.doubtfulStarts.map((is, byte) => is | Number(TEXT_START.test(String.fromCharCode(byte))));
  return { ...plan, doubtfulStarts };
}

function listWatched(layout: Layout, { nulls }: ParserSetup): string[] {
  const words = [
    nulls ?? DEFAULT_NULLS,
    listSuspectNulls(nulls),
    TOTALS,
    FOOTER_CELLS,
    "...",
    layout.idNames ?? [],
  ].flat();
  for (const heading of layout.headings) {
    const cells = new Cells(toBytes(`${heading}\n`), layout);
    cells.open(0);
    for (let column = 0; cells.next(); column++) if (column === (layout.columns[0] ?? 0)) words.push(cells.text());
  }
  return words;
}
