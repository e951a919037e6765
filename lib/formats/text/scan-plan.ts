// Tells the scanners which lines of a layout are clean, so that the general parser need not see them.
import { SPACE, TAB } from "../../base/bytes";
import type { PairFilter } from "../common/filter";
import { DEFAULT_NULLS, listSuspectNulls } from "../common/ids";
import { listValueSources, type ValueSource } from "../common/record-linker";
import { listCutoffs } from "../common/report";
import { TokenFilter } from "../common/token-filter";
import { Cells, COMMENT_MARKERS } from "./cells";
import { TEXT_START } from "./headings";
import { TOTALS } from "./ids";
import { BLANKS, type Layout, toBytes } from "./layout";
import { FOOTER_CELLS } from "./printed";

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
  /** The scores near which a value must be exact. */
  cutoffs: Float64Array;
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

export const NO_SLOT = -1;

/** The plan for rows that a `RowLinker` takes. */
export interface LinkedPlan extends ScanPlan {
  /** For each column up to the last that is wanted, its slot or `NO_SLOT`. */
  slots: Int32Array;
  /** What is watched besides null markers, which the linker knows. */
  unusual: TokenFilter;
  /** Whether a cell may hold the byte 0xFF. */
  hasAnyBytes: boolean;
  /** Only for records. */
  sources?: ValueSource[];
}

/** Undefined if the scanners cannot read this layout. Scores that `areShown` must be exact. */
export function planScan(
  layout: Layout,
  { setup, excludedTokens: excluded }: PairFilter,
  areShown: boolean,
): ScanPlan | LinkedPlan | undefined {
  const { kind, columns, scoreColumn = -1 } = layout;
  const separator = layout.separator === "" ? 0 : layout.separator.charCodeAt(0);
  if (layout.separator.length > 1 || separator > 126 || /[\w+.-]/.test(layout.separator)) return undefined;
  if (layout.isPrinted || layout.relationColumn !== undefined) return undefined;
  const isLinked = setup.linking !== undefined && kind !== "plain" && kind !== "list";
  // The general parser refuses cliques that should have columns, and a listed ID that lacks its kind or is like a value's.
  const checksList = setup.linking?.kinds || (setup.linking?.keys && layout.encoding.kind === "bytes");
  if (isLinked ? kind !== "edges" : kind === "list" && checksList) return undefined;
  const isPlain = kind === "plain";
  const watched = new TokenFilter(
    isPlain ? [] : [...(setup.nulls ?? DEFAULT_NULLS), ...listSuspectNulls(setup.nulls), ...listUnusual(layout)],
  );
  const doubtfulStarts = new Uint8Array(256);
  for (const marker of layout.comments ?? COMMENT_MARKERS) doubtfulStarts[marker.charCodeAt(0)] = 1;
  const startsPlainly = !doubtfulStarts.subarray(0x30, 0x3a).includes(1) && doubtfulStarts[0x22] === 0;
  doubtfulStarts[0xef] = 1;
  const watchesIntegers = watched.hasSmallInteger || (!isPlain && excluded?.hasSmallInteger === true);
  const plan: ScanPlan = {
    separator,
    otherSeparator: layout.separator === BLANKS ? TAB : separator,
    quotes: layout.quotes,
    minCells: layout.minCells,
    maxCells: layout.maxCells,
    cliques: kind === "cliques",
    firstColumn: columns[0] ?? -1,
    secondColumn: columns[1] ?? -1,
    scoreColumn,
    cutoffs: listCutoffs(setup, areShown),
    prefix: layout.prefixes && layout.prefixes.charCodeAt(0) !== SPACE ? layout.prefixes.charCodeAt(0) : -1,
    integers: columns[0] === 0 && columns[1] === 1 && scoreColumn < 0 && startsPlainly && !watchesIntegers,
    onlyIntegers: kind === "numbered",
    doubtfulStarts,
    watched,
    excluded: isPlain ? undefined : excluded,
    watchesFloats: !isPlain,
    highBytes: false,
  };
  if (!isLinked) return plan;
  const slots = Int32Array.from({ length: Math.max(...columns) + 1 }, (_, column): number => columns.indexOf(column));
  return {
    ...plan,
    slots,
    unusual: new TokenFilter(listUnusual(layout)),
    sources: setup.linking?.keys && listValueSources(setup.linking.keys),
    hasAnyBytes: layout.encoding.kind === "bytes",
  };
}

/** The same plan, but one that also stops at lines that start with a letter. */
export function watchText(plan: ScanPlan): ScanPlan {
  const doubtfulStarts = plan.doubtfulStarts.map((is, byte) => is | Number(TEXT_START.test(String.fromCharCode(byte))));
  return { ...plan, doubtfulStarts };
}

/** Cells that may show a header, a footer or a row of sums. */
function listUnusual(layout: Layout): string[] {
  const words = [...TOTALS, ...FOOTER_CELLS, "...", ...(layout.idNames ?? [])];
  for (const heading of layout.headings) {
    const cells = new Cells(toBytes(`${heading}\n`), layout);
    cells.open(0);
    for (let column = 0; cells.next(); column++) if (column === (layout.columns[0] ?? 0)) words.push(cells.text());
  }
  return words;
}
