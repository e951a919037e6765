// Once a file of text or JSON Lines has its layout, adds to it what its names give reason to look for.
import { LF } from "../../lib/base/bytes";
import { isTextLayout } from "../../lib/formats";
import { findSuspects } from "../../lib/formats/common/suspects";
import { findLastLineEnd } from "../../lib/formats/text/boundary";
import type { Layout } from "../../lib/formats/text/layout";
import type { InputSettings } from "./detect/evidence";
import { cellsOf, sampleRows } from "./detect/sample";
import type { OpenInput, Role } from "./opened";

const HEAD_BYTES = 8192;
/** Fewer rows of 0 and 1 are as likely small counts. */
const LEAST_BINARY_ROWS = 8;

/** With no header, a column may hold verdicts if it starts with nothing but booleans, or with both 0 and 1 and no more. */
function findVerdictColumns(head: Buffer, layout: Layout): number[] {
  if (layout.maxCells <= 2) return [];
  const rows = sampleRows(
    head.length < HEAD_BYTES ? Buffer.concat([head, Buffer.of(LF)]) : head.subarray(0, findLastLineEnd(head)),
    layout,
  );
  return [...(rows[0]?.cells.keys() ?? [])].filter((column: number): boolean => {
    const cells = cellsOf(rows, column);
    const isBinary =
      cells.length >= LEAST_BINARY_ROWS && rows[0].count === 3 && [...new Set(cells)].sort().join() === "0,1";
    return (
      isBinary || (cells.length > 0 && cells.every((cell: string): boolean => /^(true|false|yes|no)$/i.test(cell)))
    );
  });
}

/** Parquet's layout has them already, since its mappers must find them in each file. */
export async function addSuspects(
  { detection, source }: Pick<OpenInput, "detection" | "source">,
  role: Role,
  settings: InputSettings,
): Promise<void> {
  const { layout, names = [] } = detection;
  const question = {
    names,
    hasScore: settings.score !== undefined,
    linking: settings.linking,
    checked: settings.checked,
  };
  if (role !== "edges" || layout.kind !== "edges") return;
  if (isTextLayout(layout) && !layout.isVerbatim) {
    const head = await source.peek(HEAD_BYTES);
    // KONECT's first line says whether a graph is bipartite.
    const isBipartite = /^(\xef\xbb\xbf)?% *bip\b/.test(head.toString("latin1"));
    const verdictColumns = names.length === 0 ? findVerdictColumns(head, layout) : [];
    layout.suspects = findSuspects({ ...question, columns: layout.columns, isBipartite, verdictColumns });
  } else if (!isTextLayout(layout) && layout.format === "jsonl") {
    const columns = layout.fields.slice(0, layout.hasScore ? -1 : undefined).map((field) => names.indexOf(field));
    layout.suspects = findSuspects({ ...question, columns });
  }
}
