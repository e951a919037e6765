// The library. Whatever is exported here is kept in every later release.

export { CcfError } from "../lib/base/errors";
export type { RefreshSummary, Summary } from "./base/summary";
export { connectedComponents } from "./library/connected-components";
export { exportLabels } from "./library/export";
export { lookup } from "./library/lookup";
export { refresh } from "./library/refresh";
export type { ExportRequest, LookupRequest, RefreshRequest, RunRequest } from "./library/request";
export { run } from "./library/run";
