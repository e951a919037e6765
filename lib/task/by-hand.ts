// A mapper that is run by hand gets lines that no reader has checked.
import { CcfError, Exit } from "../base/errors";
import { quote } from "../base/text";
import { MAX_ID_BYTES } from "../ids/order";

const CLEAN_PAIR: RegExp = /^[!-"$-~][!-~]{0,255}\t[!-~]{1,256}$/;
const BOM: RegExp = /^\xef\xbb\xbf/;
const COMMENT: RegExp = /^#( |$)/;

function findFault(ids: string[], isEdgeList: boolean): string | undefined {
  const count = ids.filter((id) => id !== "").length;
  if (count < 2 || count < ids.length || (isEdgeList && count > 2)) return `expected 2 IDs, found ${count}`;
  if (ids.some((id) => id.length > MAX_ID_BYTES)) return `an ID is longer than ${MAX_ID_BYTES} bytes`;
  if (ids.some((id) => /[\x00-\x1f\x7f]/.test(id))) return "an ID holds a control character";
  return undefined;
}

/** A line as a plain row, or undefined if it holds no IDs. Only an edge list has comments, or blanks between IDs. */
export function tidyLine(text: string, isEdgeList: boolean): string | undefined {
  if (CLEAN_PAIR.test(text)) return text;
  const line = text.replace(BOM, "").replace(/\r$/, "");
  if (/^[ \t]*$/.test(line) || (isEdgeList && COMMENT.test(line))) return undefined;
  const isSpaced = isEdgeList && !line.includes("\t");
  const cells = isSpaced ? line.split(" ") : line.split("\t").map((cell) => cell.replace(/^ +|(?<! ) +$/g, ""));
  const ids = isEdgeList ? cells.filter((cell) => cell !== "") : cells;
  const fault = findFault(ids, isEdgeList);
  if (fault === undefined) return ids.join("\t");
  const remedy = "Fix the line, or let `ccf pairs` read the file.";
  throw new CcfError(Exit.badInput, `${fault}: ${quote(Buffer.from(line, "latin1"))}. ${remedy}`);
}
