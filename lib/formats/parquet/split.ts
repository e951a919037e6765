// A mapper's reading of whole Parquet files, in the columns that the driver chose in the first.
import { quote } from "../../base/text";
import { readFolderValues } from "../common/folder-values";
import type { BlockParser, SplitListener, SplitReader } from "../common/format";
import { createReport, type ParserSetup } from "../common/report";
import { toBytes } from "../text/layout";
import { checkUses } from "./column-uses";
import { ParquetFault } from "./faults";
import { listFolderColumns } from "./folders";
import {
  type Column,
  hasInt64Ids,
  type ParquetLayout,
  type ParquetSplitLayout,
  type WantedField,
  withoutIndex,
  withSuspects,
} from "./layout";
import { listRanges, measureExtent } from "./ranges";
import { ParquetSpool } from "./spool";

function findColumn(columns: Column[], { name, number }: WantedField): Column {
  const exact = columns.filter((column: Column): boolean => column.name === name);
  const named = exact.length > 0 ? exact : columns.filter((column) => column.name.toLowerCase() === name.toLowerCase());
  const found = number === undefined ? named[0] : columns[number - 1];
  const shown = quote(toBytes(name));
  if (!found) {
    const remedy = "Give all parts that column, or read them with --runner local, which judges each by itself.";
    throw new ParquetFault(`it has no column ${shown}, which is read from the first file`, remedy);
  }
  if (number === undefined && named.length > 1)
    throw new ParquetFault(`two columns are named ${shown}`, "Give the column by its number.");
  if (named.length > 0 && !named.includes(found))
    throw new ParquetFault(
      `${shown} is not its column ${number}, as it is in the first file`,
      "Give the columns by name.",
    );
  return found;
}

export class ParquetSplitReader implements SplitReader {
  private spool: ParquetSpool | undefined;
  private files = 0;
  private isRefused = false;

  constructor(
    private readonly plan: ParquetSplitLayout,
    private readonly setup: ParserSetup,
    private readonly parser: BlockParser<ParquetLayout>,
    private readonly listener: SplitListener,
  ) {}

  startFile(): void {
    this.end();
  }

  write(chunk: Buffer): void {
    if (this.isRefused || chunk.length === 0) return;
    this.spool ??= new ParquetSpool();
    this.spool.write(chunk);
  }

  end(): void {
    const { spool } = this;
    if (!spool) return;
    this.spool = undefined;
    try {
      this.readFile(spool);
    } catch (error) {
      if (!(error instanceof ParquetFault)) throw error;
      this.isRefused = true;
      this.listener.addReport({ ...createReport(), refusal: error.fault });
    } finally {
      spool.close();
    }
  }

  private readFile(spool: ParquetSpool): void {
    const { listener, setup } = this;
    const { fields, checked, ...shared } = this.plan;
    const footer = spool.readFooter(shared.maxPageBytes);
    let isInt64 = true;
    if (footer.hasRows) {
      const values = readFolderValues(listener.file);
      for (const { name, mayBeAbsent } of fields) if (mayBeAbsent && !values.has(name)) values.set(name, null);
      const all = [...footer.columns, ...listFolderColumns(values, footer.columns)];
      const columns =
        shared.kind === "cliques" ? withoutIndex(footer.columns) : fields.map((field) => findColumn(all, field));
      const layout = withSuspects({ ...shared, columns }, all, { linking: setup.linking, checked });
      const layoutNumber = this.files++;
      const found = [...fields.keys()].filter(
        (slot: number) => fields[slot].isUnseen && columns[slot].constant !== null,
      );
      listener.addReport({ ...createReport(), found });
      checkUses(layout, setup.linking);
      measureExtent(footer, layout);
      isInt64 = hasInt64Ids(layout, setup.linking);
      for (const range of listRanges(spool.fd, footer, layout)) {
        const report = this.parser.parse(Buffer.alloc(0), { sequence: 0, length: 0, layout, layoutNumber, range });
        if (report.refusal) throw new ParquetFault(report.refusal.cause, report.refusal.remedy ?? "");
        listener.addReport(report);
      }
    }
    listener.addFile(spool.size, isInt64);
  }
}
