// An output of ccf as input. Nothing is detected in it, since any ID may stand there: `"a"`, `#tag`, `NULL`, `source`.

import { json } from "node:stream/consumers";
import { ANY_WIDTH, type Layout, PLAIN_LAYOUT } from "../../lib/formats/text/layout";
import type { Context } from "../base/log";
import { SUMMARY_FILE, type Summary } from "../base/summary";
import { openStore } from "../storage/open";
import type { Detection, InputSettings } from "./detect/evidence";

/** Lines of TSV, or one of the forms of `--write-as`. */
export type OwnFormat = "labels" | "groups" | "csv" | "parquet";

/** Where the summary would be, if a file is a part of an output. */
export function summaryBeside(path: string): string | undefined {
  const name = path.slice(path.lastIndexOf("/") + 1);
  return /^part-\d+(\.csv|\.parquet)?$/.test(name) ? path.slice(0, -name.length) + SUMMARY_FILE : undefined;
}

/** Undefined if the summary is another program's. */
export async function readOwnFormat(path: string, context: Context): Promise<OwnFormat | undefined> {
  const store = await openStore(path, context);
  const summary = (await json(store.read([path])).catch((): undefined => undefined)) as Summary | undefined;
  if (typeof summary?.components !== "number" || typeof summary.largestComponent !== "number") return undefined;
  return ownFormatOf(summary);
}

export function ownFormatOf({ outputFormat, writeAs }: Partial<Summary>): OwnFormat {
  if (writeAs === "csv" || writeAs === "excel") return "csv";
  return writeAs === "parquet" ? "parquet" : outputFormat === "groups" ? "groups" : "labels";
}

/** Undefined if the parts have a header or a schema, or if the options ask for another reading. */
export function describeOwnOutput(own: OwnFormat, isList: boolean, settings: InputSettings): Detection | undefined {
  const { columns, score, header, format, separator = "\t" } = settings;
  if (own === "csv" || own === "parquet") return undefined;
  // With --thresholds, a row has several labels to choose from.
  const chosen = own === "labels" && !settings.linking && columns?.every((column) => /^[1-9]\d*$/.test(column));
  if (!isList && ((columns && !chosen) || score || header || separator !== "\t")) return undefined;
  const ends = columns?.map((column: string): number => Number(column) - 1) ?? [0, 1];
  const shape: Partial<Layout> = isList
    ? { kind: "list", columns: [0], minCells: 1 }
    : own === "groups" || format === "cliques"
      ? { kind: "cliques", columns: [], minCells: 1 }
      : { kind: "edges", columns: ends, minCells: 1 + Math.max(...ends) };
  const layout: Layout = { ...PLAIN_LAYOUT, maxCells: ANY_WIDTH, isVerbatim: true, ...shape };
  const notices = ["this is an output of ccf, so its IDs are read as they stand."];
  return { layout, preamble: [], hasData: true, notices };
}
