// How the last refresh that held the lock ended. A failure's message may quote the input, so it is stored apart, where
// only the state's owner can read it, and only until the next success.

import type { ExitCode } from "../../lib/base/errors";
import { childOf } from "../base/locations";
import { formatJson } from "../base/summary";
import { readJson, type StateFolder } from "./state";

export interface LastRun {
  /** In ISO 8601. */
  at: string;
  exitCode: ExitCode;
  message: string;
}

const WITHHELD = "a refresh failed. Only the state's owner is told why.";
const UNRECORDED = "the last run could not record how it ended. The disk may be full.";

function pathOf(state: StateFolder): string {
  return childOf(state.own, "last-run.json");
}

function pathOfFailure(state: StateFolder): string {
  return childOf(state.secrets, "last-failure.json");
}

async function writeRecord({ store }: StateFolder, path: string, run: LastRun): Promise<void> {
  const text = formatJson(run);
  // On a full disk there may still be room in the old file's block.
  await store.replace(path, text).catch(() => store.write(path, [Buffer.from(text)]));
}

export async function writeLastRun(state: StateFolder, exitCode: ExitCode, message: string): Promise<void> {
  const run: LastRun = { at: new Date().toISOString(), exitCode, message };
  if (!exitCode) {
    await Promise.all([writeRecord(state, pathOf(state), run), state.store.remove([pathOfFailure(state)])]);
    return;
  }
  const [{ status }] = await Promise.allSettled([writeRecord(state, pathOfFailure(state), run)]);
  await writeRecord(state, pathOf(state), { ...run, message: status === "fulfilled" ? WITHHELD : UNRECORDED });
}

export async function readLastRun(state: StateFolder): Promise<LastRun | undefined> {
  const [file] = (await state.store.files(pathOf(state))) ?? [];
  if (file === undefined) return undefined;
  const at = new Date(file.modified).toISOString();
  const run = (await readJson<LastRun>(state.store, file.path)) ?? { at, exitCode: 1, message: UNRECORDED };
  if (!run.exitCode) return run;
  // Other users are refused, and a state of an earlier release has no such file.
  const failure = await readJson<LastRun>(state.store, pathOfFailure(state)).catch((): undefined => undefined);
  return failure?.at === run.at ? failure : run;
}
