// Files that are no edge lists, and what to tell their owners.
import { InputError } from "../../../lib/base/errors";

const SAMPLE_BYTES = 1024;
const EXPORT = "Export the two ID columns as CSV or TSV.";
const UNPACK = "Unpack it, and give the files inside.";

type Kind = [signature: RegExp, what: string, remedy?: string];

/** Tried only on files with control bytes: `PAR1` or `ORC` can start an ID too. */
const BINARY: Kind[] = [
  [/^PAR[1E]/, "a Parquet file"],
  [/^ORC/, "an ORC file"],
  [/^Obj\x01/, "an Avro file"],
  [/^(ARROW1|FEA1)/, "an Arrow or Feather file"],
  [/^SEQ[\x01-\x07]/, "a Hadoop SequenceFile"],
  [/^SQLite format 3/, "an SQLite database"],
  [/^.{8}DUCK/s, "a DuckDB database"],
  [/^\x93NUMPY/, "a NumPy array"],
  [/^\x89HDF/, "an HDF5 file"],
  [/^\x80[\x02-\x05]/, "a Python pickle"],
  [/^\xd0\xcf\x11\xe0/, "an Excel workbook (xls) or another Office file", "Save the sheet as CSV."],
  [
    /^PK\x03\x04.*(\[Content_Types\]|xl\/|_rels\/|docProps\/|opendocument)/s,
    "a spreadsheet (xlsx or ods) or another Office file",
    "Save the sheet as CSV.",
  ],
  [/^PK[\x03\x05]/, "a zip archive or an xlsx workbook", "Unpack an archive; save a sheet as CSV."],
  [/^.{257}ustar/s, "a tar archive", UNPACK],
  [/^(7z\xbc\xaf|Rar!)/, "a 7z or RAR archive", UNPACK],
  [
    /^(\x04\x22\x4d\x18|\xff\x06\0\0sNaPpY|\x89LZO|\x1f\x9d)/,
    "compressed with LZ4, Snappy, LZO or compress",
    "Decompress it first, or pipe it in.",
  ],
];

const TEXT: Kind[] = [
  [/^%PDF-\d/, "a PDF document"],
  [/^\s*(\[\s*)*\{\s*("([^"\\\n]|\\.)*"\s*:|\}\s*[,\]]?\s*$)/, "JSON"],
  [/^\s*(\[\s*){2,}["\d-]|^\s*\[\s*(\]\s*$|("[^"\n]*"|-?\d+)\s*,\s*["\d-][^\n]*\]|\n\s*["\d])/, "JSON"],
  [/^\s*<(\?xml|!doctype|html|graphml|gexf)\b/i, "XML or HTML"],
  [/^version https:\/\/git-lfs/, "a Git LFS pointer, not the data", "Fetch the data with git lfs pull."],
  [/^(%.*\s+)*\*(vertices|network)\s/i, "a Pajek network"],
  [/^((Creator|Version) .*\s+)*graph\s*\[/, "a GML graph"],
  [/^\s*(strict\s+)?(di)?graph(\s+(\w+|"[^"]*"))?\s*\{/, "a Graphviz graph"],
];

/** Throws exit 3 if a file's first bytes, decompressed and decoded, show that it is no table of text. */
export function refuseForeign(head: Buffer, name: string, separator: string | undefined): void {
  const text = head.toString("latin1", 0, SAMPLE_BYTES).replace(/^\xef\xbb\xbf/, "");
  const controls = text.replaceAll(separator ?? "\x01", "").match(/[\0\x02-\x08\x0e-\x19\x1c-\x1f]/g)?.length ?? 0;
  const matches = ([signature]: Kind): boolean => signature.test(text);
  // A few stray control bytes are bad lines, which can be allowed.
  const other: Kind | undefined = controls > 3 && controls > text.length / 20 ? [/^/, "a binary file"] : undefined;
  const kind = (controls > 0 ? BINARY.find(matches) : undefined) ?? TEXT.find(matches) ?? other;
  if (kind)
    throw new InputError({
      file: name,
      cause: `this is ${kind[1]}, which ccf does not read`,
      remedy: kind[2] ?? EXPORT,
    });
}
