// Reads what --write-as writes, with libraries that share no code with its encoders. IDs are latin1.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { parquetMetadata, parquetReadObjects } from "hyparquet";

const arrayBufferOf = (bytes) => new Uint8Array(bytes).buffer;
const latin1 = (bytes) => Buffer.from(bytes).toString("latin1");

/** The text that a formula of constants gives. */
function evaluate(formula) {
  const constants = [...formula.matchAll(/[=&]"((?:[^"]|"")*)"/gy)];
  if (constants.map(([whole]) => whole).join("") !== formula) throw new Error(`not only constants: ${formula}`);
  return constants.map(([, text]) => text.replaceAll('""', '"')).join("");
}

/** A file's column names, its rows as TAB-separated lines and, of Parquet, its columns' types. */
export async function decode(form, bytes) {
  if (form === "parquet") {
    const file = arrayBufferOf(bytes);
    const { schema, row_groups: groups } = parquetMetadata(file);
    const rows = await parquetReadObjects({ file, utf8: false, parsers: { stringFromBytes: (id) => id } });
    const spell = (value) => (typeof value === "bigint" ? String(value) : latin1(value));
    return {
      names: schema.slice(1).map(({ name }) => name),
      types: schema.slice(1).map(({ type, converted_type }) => converted_type ?? type),
      groups: groups.length,
      rows: rows.map((row) => Object.values(row).map(spell).join("\t")),
    };
  }
  const body = form === "excel" ? bytes.subarray(3) : bytes;
  const [names, ...rows] = parse(body, { encoding: "latin1", record_delimiter: "\r\n" });
  return { names, rows: rows.map((cells) => (form === "excel" ? cells.map(evaluate) : cells).join("\t")) };
}

export async function decodeParts(form, folder) {
  const names = readdirSync(folder).filter((name) => name.startsWith("part-"));
  const parts = await Promise.all(names.map((name) => decode(form, readFileSync(join(folder, name)))));
  return { names, types: parts.flatMap(({ types }) => types), rows: parts.flatMap(({ rows }) => rows).sort() };
}
