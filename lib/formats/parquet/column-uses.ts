// Which types of column can serve as IDs, as the values of keys, and as scores.
import { quote } from "../../base/text";
import { type Linking, linkingOf, takesLists } from "../common/linking";
import { toBytes } from "../text/layout";
import { ParquetFault } from "./faults";
import { type Column, listUsedColumns, type Meaning, type ParquetLayout } from "./layout";

type Use = "id" | "value" | "score";

const MEANINGS: Record<Use, Meaning[]> = {
  id: ["signed", "unsigned", "decimal", "float", "text", "uuid"],
  value: ["signed", "unsigned", "decimal", "float", "text", "uuid", "date", "timestamp", "boolean"],
  score: ["signed", "unsigned", "decimal", "float", "text", "boolean"],
};
const NOUNS: Record<Use, string> = { id: "IDs", value: "values to link on", score: "scores" };

export function describeColumn({ name }: Column): string {
  return `column ${quote(toBytes(name))}`;
}

/** `option` is the flag that chooses the column, if one does. */
function checkUse(column: Column, use: Use, mayBeList: boolean, option?: string): void {
  const other = option ? `Choose another with ${option}, or cast` : "Cast";
  if (!MEANINGS[use].includes(column.meaning)) {
    const cause = `the Parquet ${describeColumn(column)} has the type ${column.typeName}, which cannot hold ${NOUNS[use]}`;
    throw new ParquetFault(cause, `${other} it to ${use === "score" ? "a float" : "an integer or a string"}.`);
  }
  if (column.maxRepetition > 0 && !mayBeList) {
    const remedy =
      option === "--columns"
        ? "To link all of a list's elements, give --format cliques and --columns."
        : `${option ? `Choose another with ${option}, or write` : "Write"} a row for each element.`;
    throw new ParquetFault(`the Parquet ${describeColumn(column)} holds lists, where one value is needed`, remedy);
  }
}

export function checkUses(layout: ParquetLayout, given: Linking | undefined): void {
  const linking = linkingOf(layout, given);
  for (const [slot, column] of listUsedColumns(layout).entries()) {
    const option = layout.kind === "list" ? undefined : linking.columns[slot]?.option;
    if (slot === linking.columns.length) checkUse(column, "score", false, "--score");
    else checkUse(column, slot < linking.idSlots ? "id" : "value", takesLists(linking, slot), option);
  }
}
