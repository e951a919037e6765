import type { RefreshSummary } from "../base/summary";
import { refresh as refreshState } from "../refresh/refresh";
import { callSolver } from "./call";
import { checkRefresh, type RefreshRequest } from "./request";

/** Brings a state folder up to date, as `ccf refresh` does. It fails as `run` does. */
export async function refresh(request: RefreshRequest): Promise<RefreshSummary> {
  const { signal, onProgress, ...options } = checkRefresh(request);
  return (await callSolver({ signal, onProgress }, (context) => refreshState(options, context))) as RefreshSummary;
}
