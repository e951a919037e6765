// A file's footer: its schema, and where each row group's columns lie. A wide table's footer is large, so only the
// entries of the wanted columns are decoded, one row group at a time.
import { CompressionCodecs, ParquetTypes } from "hyparquet/src/constants.js";
import { parquetMetadata } from "hyparquet/src/metadata.js";
import { formatCount } from "../../base/text";
import { describeColumn } from "./column-uses";
import { asFault, damaged, encrypted, ParquetFault, REWRITE, tooLarge, unsupported } from "./faults";
import type { Chunk, Column } from "./layout";
import { FEWER_FIELDS, listColumns, MAX_SCHEMA_FIELDS } from "./schema";
import { countIn, type Struct, ThriftType, ThriftWalker } from "./thrift";

const MAGIC = "PAR1";
const ENCRYPTED_MAGIC = "PARE";
/** The footer's length, and the magic again. */
const TAIL_BYTES = 8;
const VALUES_PER_FIELD = 16;
const UNREADABLE = "its footer cannot be read";

const FileField = { schema: 2, rows: 3, rowGroups: 4, createdBy: 6 } as const;
const GroupField = { columns: 1, rows: 3 } as const;

export interface RowGroup {
  rows: number;
  /** By the wanted columns; null for a constant. */
  chunks: (Chunk | null)[];
}

/** `read` gives some bytes of a file of `size`. */
export function readFooter(size: number, maxBytes: number, read: (position: number, length: number) => Buffer): Footer {
  const tail = size < TAIL_BYTES ? undefined : read(size - TAIL_BYTES, TAIL_BYTES);
  const magic = tail?.toString("latin1", 4);
  if (magic === ENCRYPTED_MAGIC) throw encrypted("the Parquet file");
  if (!tail || magic !== MAGIC)
    throw new ParquetFault("the Parquet file has no footer: it is cut short, or still being written", REWRITE);
  const length = tail.readUInt32LE(0);
  const start = size - TAIL_BYTES - length;
  if (start < MAGIC.length) throw damaged("its footer is longer than the file");
  if (length > maxBytes) throw tooLarge("footer", length, maxBytes);
  return new Footer(read(start, length), start);
}

export class Footer {
  columns: Column[] = [];
  createdBy = "";
  hasRows = false;
  private rows = -1;
  private groups: { at: number; count: number } | undefined;

  constructor(
    private readonly bytes: Buffer,
    /** Where the pages end. */
    readonly start: number,
  ) {
    try {
      this.survey();
    } catch (error) {
      throw asFault(error, UNREADABLE);
    }
    this.hasRows = !this.listGroups([]).next().done;
  }

  /** Those that have rows. `wanted` are some of `columns`, or constants. */
  *listGroups(wanted: Column[]): Generator<RowGroup> {
    const slots = new Map(wanted.map((column: Column, slot: number): [Column, number] => [column, slot]));
    const walker = new ThriftWalker(this.bytes);
    walker.at = this.groups?.at ?? 0;
    let rows = 0;
    for (let left = this.groups?.count ?? 0; left > 0; left--) {
      const group = this.readGroup(walker, wanted, slots);
      rows += group.rows;
      if (group.rows > 0) yield group;
    }
    // Some writers leave the total at 0.
    if (rows !== this.rows && this.rows !== 0)
      throw damaged(`its footer counts ${formatCount(this.rows)} rows, and its row groups ${formatCount(rows)}`);
  }

  private survey(): void {
    const walker = new ThriftWalker(this.bytes);
    let schema: Buffer | undefined;
    walker.walkStruct((field: number, type: number): void => {
      if (field === FileField.rows && type === ThriftType.i64) this.rows = walker.readInteger();
      else if (field === FileField.createdBy && type === ThriftType.binary)
        this.createdBy = Buffer.from(walker.readBinary().subarray(0, 200)).toString();
      else if (field === FileField.schema) {
        const { at, values } = walker;
        const count = walker.openStructs(type);
        for (let left = count; left > 0; left--) walker.walkStruct();
        if (count > MAX_SCHEMA_FIELDS || walker.values - values > VALUES_PER_FIELD * MAX_SCHEMA_FIELDS)
          throw new ParquetFault(
            `its Parquet schema has more than ${formatCount(MAX_SCHEMA_FIELDS)} fields`,
            FEWER_FIELDS,
          );
        schema = this.bytes.subarray(at, walker.at);
      } else if (field === FileField.rowGroups) {
        const count = walker.openStructs(type);
        this.groups = { at: walker.at, count };
        for (let left = count; left > 0; left--) walker.walkStruct();
      }
    });
    if (!schema || !this.groups || this.rows < 0) throw new Error("a required field is missing");
    this.columns = listColumns(parquetMetadata(toBareFooter(schema), { geoparquet: false }).schema);
  }

  private readGroup(walker: ThriftWalker, wanted: Column[], slots: Map<Column, number>): RowGroup {
    const entries: Struct[] = [];
    let rows = -1;
    try {
      walker.walkStruct((field: number, type: number): void => {
        if (field === GroupField.rows && type === ThriftType.i64) rows = walker.readInteger();
        if (field !== GroupField.columns) return;
        if (walker.openStructs(type) !== this.columns.length) throw new Error("a row group does not fit the schema");
        for (const column of this.columns) {
          const slot = slots.get(column);
          if (slot === undefined) walker.walkStruct();
          else entries[slot] = walker.decodeStruct();
        }
      });
      if (countIn(rows, "a row group's length") === 0) return { rows, chunks: [] };
      const toChunk = (column: Column): Chunk | null =>
        column.constant === undefined ? this.toChunk(entries[slots.get(column) as number], column, rows) : null;
      return { rows, chunks: wanted.map(toChunk) };
    } catch (error) {
      throw asFault(error, UNREADABLE);
    }
  }

  /** From a `ColumnChunk` and its `ColumnMetaData`. */
  private toChunk({ field_1: path, field_3: meta, field_8: crypto }: Struct, column: Column, rows: number): Chunk {
    if (crypto) throw encrypted(`the Parquet ${describeColumn(column)}`);
    if ((path as Uint8Array | undefined)?.length) throw unsupported("keeps its columns in other files");
    const { field_1: type, field_4: codec, field_5: count, field_6: bytes, field_7: stored } = meta as Struct;
    const { field_9: firstData, field_11: dictionary } = meta as Struct;
    // Some writers give 0 for a dictionary that is absent, or that stands where the data is said to.
    const start = Math.min(...[firstData, dictionary || firstData].map((at) => countIn(at, "a page's offset")));
    const end = start + countIn(stored, "a column's size");
    const values = countIn(count, "a column's length");
    if (start < MAGIC.length || end > this.start) throw new Error("a column lies outside the file");
    if (ParquetTypes[type as number] !== column.type) throw new Error("a column's type does not fit the schema");
    if (column.maxRepetition === 0 ? values !== rows : values < rows)
      throw new Error("a column's length does not fit its row group's");
    const name = CompressionCodecs[countIn(codec, "a codec")] ?? `codec ${codec}`;
    return { start, end, values, codec: name, bytes: countIn(bytes, "a column's size") };
  }
}

/** A footer with this list of fields and no row groups. */
function toBareFooter(schema: Buffer): Buffer {
  const twoFieldsOn = (2 << 4) | ThriftType.list;
  const tail = Buffer.from(`\0\0\0\0${MAGIC}`, "latin1");
  const struct = Buffer.concat([Buffer.of(twoFieldsOn), schema, Buffer.of(twoFieldsOn, ThriftType.struct, 0)]);
  tail.writeUInt32LE(struct.length);
  return Buffer.concat([struct, tail]);
}
