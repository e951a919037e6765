// Files that are no edge lists, and what to tell their owners.
import { InputError } from "../../../lib/base/errors";
import { NOT_PARQUET } from "../../../lib/formats/parquet/layout";

const SAMPLE_BYTES = 1024;
const EXPORT = "Export the two ID columns as CSV or TSV.";
export const AS_JSON_LINES = "Write it as JSON Lines, with one object for each edge on a line of its own.";
const UNPACK = "Unpack it, and give the files inside.";
const SAVE_SHEET = "Save the sheet as CSV.";
const DECOMPRESS = "Decompress it first, or pipe it in.";

type Description = [what: string, remedy?: string];
type ForeignFormat = [signature: RegExp, ...Description];

/** By file-type's name for each. It knows many more, but some by signatures so short that an ID could start with one. */
const BY_FILE_TYPE: Record<string, Description> = {
  avro: ["an Avro file"],
  arrow: ["an Arrow or Feather file"],
  sqlite: ["an SQLite database"],
  cfb: ["an Excel workbook (xls) or another Office file", SAVE_SHEET],
  xlsx: ["a spreadsheet (xlsx)", SAVE_SHEET],
  ods: ["a spreadsheet (ods)", SAVE_SHEET],
  zip: ["a zip archive or an xlsx workbook", "Unpack an archive; save a sheet as CSV."],
  tar: ["a tar archive", UNPACK],
  "7z": ["a 7z archive", UNPACK],
  rar: ["a RAR archive", UNPACK],
  lz4: ["compressed with LZ4", DECOMPRESS],
  Z: ["compressed with compress", DECOMPRESS],
};

const IF_WIDE = "If it is UTF-16 text, give --encoding utf-16le or utf-16be; otherwise export the ID columns as CSV.";

/** Those that file-type does not know. Tried only on files with control bytes: `ORC` or `SEQ` can start an ID too. */
const BINARY: ForeignFormat[] = [
  [/^ORC/, "an ORC file"],
  [/^FEA1/, "a Feather file"],
  [/^SEQ[\x01-\x07]/, "a Hadoop SequenceFile"],
  [/^.{8}DUCK/s, "a DuckDB database"],
  [/^\x93NUMPY/, "a NumPy array"],
  [/^\x89HDF/, "an HDF5 file"],
  [/^\x80[\x02-\x05]/, "a Python pickle"],
  [/^(\xff\x06\0\0sNaPpY|\x89LZO)/, "compressed with Snappy or LZO", DECOMPRESS],
];

/** Tried on the text below any comments, which starts with no blank. */
const TEXT: ForeignFormat[] = [
  [/^[[\s]*\{\s*("([^"\\\n]|\\.)*"\s*:|\}[\s,\]]*$)/, "a JSON document", AS_JSON_LINES],
  [
    /^\[\s*\[[[\s]*["\d-]|^\[\s*(\]\s*$|("[^"\n]*"|-?\d+)\s*,\s*["\d-][^\n]*\])|^\[[ \t]*\r?\n\s*["\d]/,
    "a JSON document",
    AS_JSON_LINES,
  ],
  [/^<(\?xml|!doctype|html|graphml|gexf)\b/i, "XML or HTML"],
  [/^version https:\/\/git-lfs/, "a Git LFS pointer, not the data", "Fetch the data with git lfs pull."],
  [/^\*(vertices|network)\s/i, "a Pajek network"],
  [/^((Creator|Version) .*[\r\n]+){0,2}graph\s*\[/, "a GML graph"],
  [/^(strict\s+)?(di)?graph(\s+(\w+|"[^"]*"))?\s*\{/, "a Graphviz graph"],
  [/^dl[\s,]+n\s*=/i, "a UCINET DL network"],
  [/^shape: \([\d_]+, \d+\)\s+\xe2/, "a data frame as Polars prints it"],
  [/^\[,1\] /, "a matrix as R prints it"],
  [/^(graph|flowchart) (TD|TB|LR|RL|BT);?\s[^>]*-->/, "a Mermaid diagram"],
  [/^@startuml/, "a PlantUML diagram"],
  [/^nodedef>/, "a GDF graph"],
  [/^LEDA\.GRAPH/, "a LEDA graph"],
  [/^(Weighted)?AdjacencyGraph\s/, "a Ligra graph"],
  [/^(-\[ RECORD 1 \]|\*{9,} 1\. row \*)/, "a table that is printed with one cell a line"],
  [
    /^(INSERT INTO|CREATE TABLE|PRAGMA foreign_keys|BEGIN TRANSACTION;|-- (MySQL|MariaDB|PostgreSQL) .*dump)/,
    "a dump in SQL",
  ],
];

/** Hadoop's Snappy and LZ4 files have no signature. */
const HADOOP_CODEC: ForeignFormat = [
  /\.(snappy|lz4|lzo_deflate)$/,
  "compressed with a codec of Hadoop's",
  "Pipe in what hadoop fs -text makes of it.",
];

function refuse(file: string, [what, remedy = EXPORT]: Description): never {
  throw new InputError({ file, cause: `this is ${what}, which ccf does not read`, remedy });
}

function refuseMatch(file: string, text: string, formats: ForeignFormat[]): void {
  for (const [signature, ...description] of formats) if (signature.test(text)) refuse(file, description);
}

export const PARQUET_NAME = /\.(parquet|parq|pq)$/i;

export function refuseAsParquet(file: string, isEmpty: boolean): never {
  const cause = isEmpty ? "the Parquet file is cut short to nothing" : NOT_PARQUET;
  throw new InputError({ file, cause, remedy: "Copy or write the file again." });
}

/** Throws exit 3 if a file's first bytes, decompressed and decoded, show that it is no text. */
export async function refuseBinary(head: Buffer, name: string, separator: string | undefined): Promise<void> {
  const text = head.toString("latin1", 0, SAMPLE_BYTES);
  if (/^%PDF-\d/.test(text)) refuse(name, ["a PDF document"]);
  const controls = text.replaceAll(separator ?? "\x01", "").match(/[\0\x02-\x08\x0e-\x19\x1c-\x1f]/g)?.length ?? 0;
  if (text === "" && PARQUET_NAME.test(name)) refuseAsParquet(name, true);
  if (controls === 0) return;
  refuseMatch(name, text, BINARY);
  const { fileTypeFromBuffer } = await import("file-type");
  // It throws on some damaged archives, which are then judged as any other bytes are.
  const type = await fileTypeFromBuffer(head).catch((): undefined => undefined);
  if (type && type.ext in BY_FILE_TYPE) refuse(name, BY_FILE_TYPE[type.ext]);
  if (PARQUET_NAME.test(name)) refuseAsParquet(name, false);
  refuseMatch(name, name, [HADOOP_CODEC]);
  // A few stray control bytes are bad lines, which can be allowed.
  if (controls > 3 && controls > text.length / 20)
    refuse(name, type ? [`a binary file (${type.ext})`] : ["a binary file", IF_WIDE]);
}

/** The same for text that is no table, below any number of comments. */
export function refuseForeignText(head: Buffer, name: string): void {
  const whole = head.toString("latin1");
  const skipped = /\xef\xbb\xbf|[ \t\r\n]+|(#|%|\/\/|--(?=\r?\n)).*|\/\*[^*]*\*\//y;
  let start = 0;
  while (skipped.test(whole)) start = skipped.lastIndex;
  refuseMatch(name, whole.slice(start, start + SAMPLE_BYTES), TEXT);
}
