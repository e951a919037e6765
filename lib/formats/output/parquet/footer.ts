import { ByteWriter } from "hyparquet-writer/src/bytewriter.js";
import { writeMetadata } from "hyparquet-writer/src/metadata.js";
import { version } from "../../../../package.json";
import type { Form, WrittenRowGroup } from "../form";

type MetaData = Parameters<typeof writeMetadata>[1];
type SchemaElement = MetaData["schema"][number];
type GroupMetaData = MetaData["row_groups"][number];
type ColumnChunk = GroupMetaData["columns"][number];

export const MAGIC = "PAR1";

const TYPES: Record<Form["idType"], Omit<SchemaElement, "name"> & { type: "INT64" | "BYTE_ARRAY" }> = {
  int64: { type: "INT64" },
  text: { type: "BYTE_ARRAY", converted_type: "UTF8", logical_type: { type: "STRING" } },
  binary: { type: "BYTE_ARRAY" },
};

function describeGroup({ names, idType }: Form, { offset, rows, columns }: WrittenRowGroup): GroupMetaData {
  let end = offset;
  const chunks = columns.map(({ plain, stored }, column): ColumnChunk => {
    const start = BigInt(end);
    end += stored;
    return {
      file_offset: start,
      meta_data: {
        type: TYPES[idType].type,
        encodings: ["PLAIN"],
        path_in_schema: [names[column]],
        codec: "SNAPPY",
        num_values: BigInt(rows),
        total_uncompressed_size: BigInt(plain),
        total_compressed_size: BigInt(stored),
        data_page_offset: start,
      },
    };
  });
  return {
    columns: chunks,
    total_byte_size: BigInt(columns.reduce((sum, { plain }) => sum + plain, 0)),
    num_rows: BigInt(rows),
    file_offset: BigInt(offset),
    total_compressed_size: BigInt(end - offset),
  };
}

export function makeFooter(form: Form, groups: WrittenRowGroup[]): Buffer {
  const writer = new ByteWriter();
  const columns = form.names.map(
    (name): SchemaElement => ({ name, repetition_type: "REQUIRED", ...TYPES[form.idType] }),
  );
  writeMetadata(writer, {
    version: 1,
    schema: [{ name: "schema", num_children: columns.length }, ...columns],
    num_rows: BigInt(groups.reduce((sum, { rows }) => sum + rows, 0)),
    row_groups: groups.map((group) => describeGroup(form, group)),
    created_by: `ccf-streaming version ${version}`,
    metadata_length: 0,
  });
  return Buffer.concat([writer.getBytes(), Buffer.from(MAGIC)]);
}
