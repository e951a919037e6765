import type { Summary } from "../base/summary";
import { exportRows } from "../tools/export/export";
import { call } from "./call";
import { checkExport, type ExportRequest } from "./request";

/** Writes the rows of an output or a state to a new folder, as `ccf export` does, and resolves to that folder's summary. */
export async function exportLabels(request: ExportRequest): Promise<Summary> {
  const { signal, onProgress, ...options } = checkExport(request);
  return call({ signal, onProgress }, (context) => exportRows(options, context));
}
