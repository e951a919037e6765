// The library. Whatever is exported here is kept in every later release.

export type { Summary } from "./base/summary";
export { connectedComponents } from "./library/connected-components";
export type { RunRequest } from "./library/request";
export { run } from "./library/run";
