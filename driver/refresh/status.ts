// `ccf status`. It takes no lock and writes nothing.
import { usageError } from "../../lib/base/errors";
import { countOf, escapeControls, formatCount } from "../../lib/base/text";
import { EVENTS, type EventCounts } from "../../lib/generation/events";
import type { ChangeCounts } from "../../lib/rows/changes";
import type { Context } from "../base/log";
import { examineGeneration } from "./damage";
import { readLastRun } from "./last-run";
import { isLive, listContenders } from "./lock";
import type { Damaged, Generation } from "./manifest";
import { checkState, generationPath, listGenerations, openState, type StateFolder } from "./state";

export interface Failure {
  /** In ISO 8601. For a run that died, its last sign of life. */
  at: string;
  /** Null for a run that died. */
  exitCode: number | null;
  message: string;
}

/** `--json`. What describes the newest generation is null if there is none, or if it is damaged. */
export interface Status {
  generation: number | null;
  path: string | null;
  publishedAt: string | null;
  ageSeconds: number | null;
  nodes: number | null;
  components: number | null;
  largestComponent: number | null;
  changes: ChangeCounts | null;
  /** Null also without lasting IDs. */
  entities: EventCounts | null;
  /** What is wrong with the newest generation. */
  damage: string | null;
  running: boolean;
  /** When the last refresh ended, also one that found nothing to do. */
  lastRunAt: string | null;
  /** Null once a refresh has succeeded. */
  lastFailure: Failure | null;
}

async function readNewest(state: StateFolder, context: Context): Promise<[number, Generation | Damaged] | []> {
  const generation = (await listGenerations(state)).at(-1);
  if (generation === undefined) return [];
  const [found] = await Promise.allSettled([
    examineGeneration(state.store, generationPath(state, generation), context),
  ]);
  if (found.status === "fulfilled" && !("damage" in found.value)) return [generation, found.value];
  // With --keep 1, a refresh may have replaced it meanwhile.
  if ((await listGenerations(state)).at(-1) !== generation) return readNewest(state, context);
  if (found.status === "rejected") throw found.reason;
  return [generation, found.value];
}

export async function readStatus(folder: string, context: Context): Promise<Status> {
  const state = await openState(folder, context);
  if (!(await checkState(state))) {
    throw usageError(`no refresh has run in ${escapeControls(state.path)}. Check --state.`);
  }
  const [[generation, found], lastRun, contenders] = await Promise.all([
    readNewest(state, context),
    readLastRun(state),
    listContenders(state),
  ]);
  const now = Date.now();
  const summary = found && "summary" in found ? found.summary : undefined;
  const holders = contenders.filter((contender) => contender.holds && contender.hasClaim);
  const dead = holders.find((holder) => !isLive(holder, now));
  const message = "a refresh died before it could end: it was killed, or its machine went down.";
  const death = dead && { at: new Date(dead.seen).toISOString(), exitCode: null, message };
  return {
    generation: generation ?? null,
    path: generation === undefined ? null : generationPath(state, generation),
    publishedAt: summary?.finishedAt ?? null,
    ageSeconds: summary ? Math.max(0, Math.round((now - Date.parse(summary.finishedAt)) / 1000)) : null,
    nodes: summary?.nodes ?? null,
    components: summary?.components ?? null,
    largestComponent: summary?.largestComponent ?? null,
    changes: summary?.refresh.changes ?? null,
    entities: summary?.refresh.entities ?? null,
    damage: found && "damage" in found ? found.damage : null,
    running: holders.some((holder) => isLive(holder, now)),
    lastRunAt: lastRun?.at ?? null,
    lastFailure: death ?? (lastRun?.exitCode ? lastRun : null),
  };
}

function describeTime(time: string): string {
  const seconds = Math.max(0, (Date.now() - Date.parse(time)) / 1000);
  const units = { day: 86_400, hour: 3600, minute: 60 };
  const [unit, length] = Object.entries(units).find(([, size]) => seconds >= 2 * size) ?? ["second", 1];
  return `${time.replace(/\.\d+/, "")}, ${countOf(Math.floor(seconds / length), unit)} ago`;
}

export function describeChanges({ added, removed, relabelled }: ChangeCounts): string {
  return `${formatCount(added)} added, ${formatCount(removed)} removed, ${formatCount(relabelled)} relabelled`;
}

export function describeEvents(events: EventCounts): string {
  return EVENTS.map((event) => `${formatCount(events[event])} ${event}`).join(", ");
}

function describeFailure({ at, exitCode, message }: Failure): string {
  return `${describeTime(at)}${exitCode === null ? "" : `, exit ${exitCode}`}\n${message.replace(/^/gm, "  ")}`;
}

export function describeStatus(status: Status): string {
  const show = <T>(value: T | null, format: (value: T) => string): string | null =>
    value === null ? null : format(value);
  const rows = {
    generation: show(status.generation, String) ?? "none yet",
    path: show(status.path, escapeControls),
    published: show(status.publishedAt, describeTime),
    nodes: show(status.nodes, formatCount),
    components: show(status.components, formatCount),
    largest: show(status.largestComponent, formatCount),
    changes: show(status.changes, describeChanges),
    entities: show(status.entities, describeEvents),
    damage: status.damage,
    running: status.running ? "yes" : "no",
    "last run": show(status.lastRunAt, describeTime),
    "last failure": show(status.lastFailure, describeFailure) ?? "none since the last success",
  };
  return Object.entries(rows)
    .map(([name, value]) => (value === null ? "" : `${`${name}:`.padEnd(14)}${value}\n`))
    .join("");
}
