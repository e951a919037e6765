// The library. Whatever is exported here is kept in every later release.
export { connectedComponents } from "./library/connected-components";
export { type RunRequest, run } from "./library/run";
export type { Summary } from "./run/summary";
