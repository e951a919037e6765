// Which files at Hadoop URIs mappers read in place, and how. The files of one table share the layout of its first. One
// job reads either lines or whole files, so it takes the tables that are like the largest in that.
import { findTableLayout, type JobLayout, type ParserSetup, type SplitLayout, stripHost } from "../../lib/formats";
import { guardPaths } from "../../lib/task/input-path";
import { Setting } from "../../lib/task/settings";
import type { Context } from "../base/log";
import type { RawInput } from "../runners/runner";
import { PARQUET_NAME } from "./bytes/foreign";
import type { InputSettings } from "./detect/evidence";
import type { InputFile } from "./files";
import { isToldByPath, listFolderNames } from "./folder-columns";
import { refuseByContent, refuseCompressedParquet } from "./in-place";
import { type Inspection, type InspectOptions, inspectFile } from "./inspect";
import { type FooterJob, fetchFooter, isPartOf, type ParquetInspection, planParquet } from "./parquet/in-place";
import { groupByTable } from "./tables";
import { isLike, planText, SAMPLE_BYTES } from "./text-in-place";

/** Each table costs a look at its first file, and room in the tasks' environment. The driver reads any further ones. */
const MOST_TABLES = 16;
/** How a path starts, as far as it is sure to reach a mapper unchanged. */
const PLAIN_START = /^[\w./=-]*/;

export interface TablesRequest {
  /** Those that are not empty, and of them those that no earlier run has read. */
  all: InputFile[];
  fresh: Set<InputFile>;
  settings: InputSettings;
  setup: ParserSetup;
  footerJob: FooterJob | undefined;
}

export interface TablesInPlace {
  /** Of each table, the largest first. None if no file has rows. */
  firsts: Inspection[];
  files: InputFile[];
  layout: JobLayout;
  raw: RawInput;
}

interface TablePlan extends Omit<TablesInPlace, "firsts"> {
  first: Inspection | undefined;
}

/** The first file with rows, and Parquet before any other. Only that has a `size`, and may have no rows if none has. */
async function inspectFirst(
  files: InputFile[],
  { settings, footerJob }: TablesRequest,
  context: Context,
): Promise<Inspection | undefined> {
  const look: InspectOptions = { startBytes: SAMPLE_BYTES, isMeasured: true };
  if (footerJob) look.fetchFooter = (file: InputFile) => fetchFooter(file, settings, footerJob);
  const isNamed = ({ path }: InputFile): boolean => PARQUET_NAME.test(path);
  let empty: Inspection | undefined;
  for (const file of files.toSorted((a, b): number => Number(isNamed(b)) - Number(isNamed(a)))) {
    if (empty && !isPartOf(file, empty.path)) continue;
    const inspection = await inspectFile(file, settings, context, look);
    if (inspection.size) refuseCompressedParquet(file.path, inspection.compressions);
    else refuseByContent(inspection);
    if (inspection.precedent) return inspection.size ? inspection : (empty ?? inspection);
    if (inspection.size) empty = inspection;
  }
  return empty;
}

async function planTable(table: InputFile[], request: TablesRequest, context: Context): Promise<TablePlan> {
  const { all, fresh, settings, setup } = request;
  const first = await inspectFirst(table, request, context);
  const inFolders = first ? listFolderNames(first.detection.layout) : [];
  const isInPlace = (file: InputFile): boolean =>
    !first || ((first.size ? isPartOf(file, first.path) : isLike(file, first)) && isToldByPath(file, inFolders));
  const files = table.filter((file: InputFile): boolean => fresh.has(file) && isInPlace(file));
  const { layout, raw } = first?.size
    ? planParquet(files, first as ParquetInspection, settings)
    : planText(files, first as Inspection<SplitLayout> | undefined, all, settings, setup);
  if (inFolders.length > 0) Object.assign(raw, { needsPaths: true, env: { ...raw.env, ...guardPaths(raw.files) } });
  return { first, files, layout, raw };
}

/** What the paths of all the files start with, after their host. */
function findCommonStart(files: InputFile[]): string {
  let [start] = PLAIN_START.exec(stripHost(files[0].path)) as RegExpExecArray;
  for (const { path } of files) while (!stripHost(path).startsWith(start)) start = start.slice(0, -1);
  return start;
}

function listLayouts(plans: TablePlan[]): JobLayout {
  const tables = plans.map(({ files, layout }: TablePlan) => ({ start: findCommonStart(files), layout }));
  return { ...plans[0].layout, tables };
}

/** Whether mappers would find each file's own layout by its path. */
function areToldApart(plans: TablePlan[]): boolean {
  const all = listLayouts(plans);
  return plans.every(({ files, layout }) => files.every(({ path }): boolean => findTableLayout(all, path) === layout));
}

function joinInputs(raws: RawInput[]): RawInput {
  const sum = (read: (raw: RawInput) => number): number => raws.reduce((all, raw): number => all + read(raw), 0);
  const most = (read: (raw: RawInput) => number): number => Math.max(...raws.map(read));
  const env: RawInput["env"] = Object.assign({}, ...raws.map((raw: RawInput) => raw.env));
  if (Setting.readerBytes in env)
    env[Setting.readerBytes] = String(most((raw) => Number(raw.env[Setting.readerBytes])));
  return {
    ...raws[0],
    files: raws.flatMap(({ files }: RawInput): string[] => files),
    bytes: sum(({ bytes }) => bytes),
    pairs: sum(({ pairs }) => pairs),
    idBytes: most(({ idBytes }) => idBytes),
    env,
    needsPaths: true,
  };
}

export async function planTables(request: TablesRequest, context: Context): Promise<TablesInPlace> {
  const { all, fresh, settings } = request;
  const [largest = [], ...others] = groupByTable(all, settings).filter((files) =>
    files.some((file) => fresh.has(file)),
  );
  const plans = [await planTable(largest, request, context)];
  const isWhole = plans[0].raw.whole !== undefined;
  for (const table of plans[0].first && plans[0].files.length > 0 ? others.slice(0, MOST_TABLES - 1) : []) {
    if (table.some(({ path }: InputFile): boolean => PARQUET_NAME.test(path)) !== isWhole) continue;
    const plan = await planTable(table, request, context);
    const isAlike = plan.first && plan.files.length > 0 && (plan.raw.whole !== undefined) === isWhole;
    if (isAlike && areToldApart([...plans, plan])) plans.push(plan);
  }
  const firsts = plans.flatMap(({ first }: TablePlan): Inspection[] => (first ? [first] : []));
  if (plans.length === 1) return { ...plans[0], firsts };
  const files = plans.flatMap((plan: TablePlan): InputFile[] => plan.files);
  return { firsts, files, layout: listLayouts(plans), raw: joinInputs(plans.map(({ raw }): RawInput => raw)) };
}
