// Which fields hold the IDs, in a format that names its fields. The names choose as a header's do. Text is latin1.
import { Exit, InputError } from "../../../lib/base/errors";
import { countOf } from "../../../lib/base/text";
import { findPandasIndex, isNodeName } from "../../../lib/formats/common/column-names";
import { chooseColumns } from "./columns";
import type { Detection, Evidence, Precedent } from "./evidence";
import { columnsFlag, refuse, show } from "./readings";
import { isInteger, type SampleRow } from "./sample";
import { SampleTable } from "./table";

export interface FieldSample {
  /** The first rows, each with a cell for every name. A null is empty. */
  rows: string[][];
  isWhole: boolean;
}

export interface Fields {
  /** With dots for nested fields. */
  names: string[];
  hasRows: boolean;
  /** Called only if the columns must be guessed. */
  sample(): FieldSample;
}

export interface FieldRequest extends Pick<Evidence, "name" | "ending" | "settings" | "previous"> {
  /** Whether it is a file of `--nodes` or `--exclude`. */
  isList: boolean;
}

export interface FieldChoice {
  /** `edges`: a column for each slot of the run's linking. `cliques`: all fields of a row link. `list`: one column. */
  kind: "edges" | "cliques" | "list";
  /** Indexes of names. */
  columns: number[];
  scoreColumn?: number;
  detection: Omit<Detection, "layout">;
  /** For a file of edges that has rows. */
  precedent?: Precedent;
}

type Choice = Pick<FieldChoice, "kind" | "columns" | "scoreColumn"> &
  Pick<Detection, "notices" | "unseenFields" | "idColumn">;

/** The separator in a precedent of fields. No table of text has it. */
export const NO_SEPARATOR = "";

export function chooseFields(fields: Fields, request: FieldRequest): FieldChoice {
  const { names, hasRows } = fields;
  const { name, ending, settings, isList } = request;
  if (!isList && ["sif", "mtx", "dimacs"].includes(settings.format ?? "")) {
    const cause = `it has named fields, so it cannot be read as ${settings.format}`;
    throw new InputError({ file: name, cause, remedy: "Leave out --format." }, Exit.usage);
  }
  const { notices, unseenFields, idColumn, ...choice } = isList
    ? chooseListed(names, request)
    : settings.format === "cliques"
      ? chooseAll(names)
      : chooseLinked(fields, request);
  const shape = { separator: NO_SEPARATOR, minCells: names.length, maxCells: names.length };
  return {
    ...choice,
    detection: { preamble: [], names, hasData: hasRows, notices, unseenFields, idColumn },
    precedent: hasRows && !isList ? { ...choice, ...shape, ending, names, hasData: true } : undefined,
  };
}

function chooseListed(names: string[], request: FieldRequest): Choice {
  const named = isNodeName(names[0] ?? "") ? [] : names.filter(isNodeName);
  if (named.length > 0) {
    const cause = `the IDs of a list are in its first field, ${show(names[0])}, but ${show(named[0])} is named as they are`;
    refuse(request, cause, "Write the IDs as the only field.");
  }
  return { kind: "list", columns: [0], notices: [] };
}

function chooseAll(names: string[]): Choice {
  const index = findPandasIndex(names);
  const columns = [...names.keys()].filter((column: number): boolean => !index.includes(column));
  const notices = columns.length > 1 ? [`linking all ${columns.length} fields; choose some with --columns.`] : [];
  return { kind: "cliques", columns, notices };
}

function chooseLinked(fields: Fields, request: FieldRequest): Choice {
  const { names } = fields;
  const { name, settings } = request;
  const previous = fitPrevious(names, request);
  const isNamed = settings.columns !== undefined;
  if (!isNamed && names.length < (settings.score === undefined ? 2 : 3)) {
    const cause = `an edge needs two fields of IDs, and it has only ${countOf(names.length, "field")}`;
    const remedy = "To link the elements of a list, give --format cliques and --columns.";
    throw new InputError({ file: name, cause, remedy });
  }
  const { rows: cells, isWhole } = isNamed || previous ? { rows: [], isWhole: false } : fields.sample();
  const rows = cells.map(toSampleRow);
  const evidence: Evidence = { ...request, previous, isWhole, head: Buffer.alloc(0), encoding: { kind: "utf8" } };
  const table = new SampleTable(names, rows, names.length, evidence);
  const columns = chooseColumns(table);
  // The tables of records may have other columns for one name.
  const mustAgree = (slot: number): boolean =>
    !settings.linking?.keys || isInteger(settings.linking.columns[slot].name);
  if (previous?.columns.some((column: number, slot: number): boolean => column !== columns[slot] && mustAgree(slot))) {
    const cause = "its fields are in another order than in the file before, so numbers would mean other fields";
    refuse(request, cause, `Give ${columnsFlag(previous.columns, names)} to name them.`);
  }
  const { scoreColumn, notices, unseenFields, idColumn } = table;
  return { kind: "edges", columns, scoreColumn, notices, unseenFields, idColumn };
}

/** The part before, as if its fields had been in this file's order. Undefined unless this has all that were chosen. */
function fitPrevious(names: string[], { previous, ending }: FieldRequest): Precedent | undefined {
  if (previous?.separator !== NO_SEPARATOR || previous.ending !== ending || previous.kind !== "edges") return undefined;
  const columns = previous.columns.map((column: number): number => names.indexOf(previous.names?.[column] ?? ""));
  return columns.some((column: number, slot: number) => column < 0 && previous.columns[slot] >= 0)
    ? undefined
    : { ...previous, names, columns };
}

function toSampleRow(cells: string[]): SampleRow {
  const filled = cells.findLastIndex((cell: string): boolean => cell !== "") + 1;
  return { cells, count: cells.length, filled, text: "", start: 0, end: 0, comments: [] };
}
