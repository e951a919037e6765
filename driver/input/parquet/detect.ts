// From a Parquet file's footer to its layout.

import type { Footer } from "../../../lib/formats/parquet/footer";
import {
  type Column,
  hasInt64Ids,
  makeConstant,
  type ParquetLayout,
  withoutIndex,
  withSuspects,
} from "../../../lib/formats/parquet/layout";
import type { Encoding } from "../../../lib/formats/text/layout";
import { isWide } from "../bytes/encodings";
import type { InputSettings } from "../detect/evidence";
import { chooseFields, type FieldSample } from "../detect/fields";
import { refuse } from "../detect/readings";
import { LACKING } from "../detect/slots";
import { type InputFile, nameOf } from "../files";
import { findAskedValues, guessFolderEnd } from "../folder-columns";
import type { OpenInput, OpenRequest } from "../opened";
import { describeReading, withParquet } from "./library";

/** How the footers of `--write-as parquet` name their writer. */
const OWN_WRITER = "ccf-streaming ";

type ParquetDetection = Pick<OpenInput<ParquetLayout>, "detection" | "precedent">;

/** The columns of the file's folders that the options name. Such a column has no number. */
function listAskedFolders(file: InputFile, stored: Column[], settings: InputSettings): Column[] {
  const { columns = [], score, linking } = settings;
  const asked = [score, ...columns, ...(linking?.columns.map(({ name }) => name) ?? [])];
  if (asked.some((name) => Number(name) > stored.length)) return [];
  return withParquet(nameOf(file.path), (parquet) =>
    parquet.listFolderColumns(findAskedValues(file, settings), stored),
  );
}

/** UTF-16 and the like are undone for a whole file of text, and so apply to no value. */
function chooseEncoding({ encoding }: InputSettings): Encoding {
  if (!encoding || encoding.kind === "decoded" || isWide(encoding)) return { kind: "utf8" };
  return { kind: encoding.kind, upperHalf: encoding.upperHalf };
}

export function detectParquet(
  footer: Footer,
  sample: () => FieldSample,
  ending: string,
  { file, role, settings: given, previous }: Omit<OpenRequest, "signal">,
): ParquetDetection {
  const name = nameOf(file.path);
  const stored = footer.columns;
  if (stored.length === 0) refuse({ name }, "the Parquet file has no columns", "Write it with its columns of IDs.");
  const isList = role !== "edges";
  const settings = isList
    ? given
    : guessFolderEnd(
        file,
        stored.map((column: Column): string => column.name),
        given,
      );
  const isClique = settings.format === "cliques" && !isList;
  const all = isClique
    ? withoutIndex(stored)
    : isList
      ? stored
      : [...stored, ...listAskedFolders(file, stored, settings)];
  const fillRow = (cells: string[]): string[] => all.map(({ constant }, at) => constant ?? cells[at] ?? "");
  const fields = {
    names: all.map((column: Column): string => column.name),
    hasRows: footer.hasRows,
    sample(): FieldSample {
      const { rows, isWhole } = sample();
      return { rows: all.length > stored.length ? rows.map(fillRow) : rows, isWhole };
    },
  };
  const isVerbatim = file.own === "parquet" || footer.createdBy.startsWith(OWN_WRITER);
  const isPlain = isVerbatim && !settings.columns && !settings.linking && !settings.score;
  const chosen = isPlain ? { ...settings, columns: ["1", "2"] } : settings;
  const request = { name, ending, settings: chosen, previous, isList };
  const { kind, columns, scoreColumn, detection, precedent } = chooseFields(fields, request);
  const columnOf = (at: number, slot: number): Column =>
    at === LACKING ? { ...makeConstant(settings.columns?.[slot] ?? "", null), isLacking: true } : all[at];
  const used: ParquetLayout = {
    format: "parquet",
    kind,
    columns: [...columns, ...(scoreColumn === undefined ? [] : [scoreColumn])].map(columnOf),
    hasScore: scoreColumn !== undefined,
    encoding: isVerbatim ? { kind: "bytes" } : chooseEncoding(settings),
    isVerbatim,
    ...describeReading(settings),
  };
  const layout = withSuspects(used, all, settings);
  return { detection: { ...detection, layout, hasInt64Ids: hasInt64Ids(layout, settings.linking) }, precedent };
}
