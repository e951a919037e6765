// Once a file of text or JSON Lines has its layout, adds to it what its names give reason to look for.
import { isTextLayout } from "../../lib/formats";
import { findSuspects } from "../../lib/formats/common/suspects";
import type { InputSettings } from "./detect/evidence";
import type { OpenInput, Role } from "./opened";

/** KONECT's first line says whether a graph is bipartite. */
const FIRST_LINE_BYTES = 64;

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
    const isBipartite = /^(\xef\xbb\xbf)?% *bip\b/.test((await source.peek(FIRST_LINE_BYTES)).toString("latin1"));
    layout.suspects = findSuspects({ ...question, columns: layout.columns, isBipartite });
  } else if (!isTextLayout(layout) && layout.format === "jsonl") {
    const columns = layout.fields.slice(0, layout.hasScore ? -1 : undefined).map((field) => names.indexOf(field));
    layout.suspects = findSuspects({ ...question, columns });
  }
}
