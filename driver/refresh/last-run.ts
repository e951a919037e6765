// How the last refresh that held the lock ended.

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

function pathOf(state: StateFolder): string {
  return childOf(state.own, "last-run.json");
}

export async function writeLastRun(state: StateFolder, exitCode: ExitCode, message: string): Promise<void> {
  const text = formatJson({ at: new Date().toISOString(), exitCode, message } satisfies LastRun);
  // On a full disk there may still be room in the old file's block.
  await state.store.replace(pathOf(state), text).catch(() => state.store.write(pathOf(state), [Buffer.from(text)]));
}

export async function readLastRun(state: StateFolder): Promise<LastRun | undefined> {
  const [file] = (await state.store.files(pathOf(state))) ?? [];
  if (file === undefined) return undefined;
  const message = "the last run could not record how it ended. The disk may be full.";
  const at = new Date(file.modified).toISOString();
  return (await readJson<LastRun>(state.store, file.path)) ?? { at, exitCode: 1, message };
}
