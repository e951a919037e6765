import { MiB } from "../../../lib/base/bytes";
import { CcfError, Exit } from "../../../lib/base/errors";
import { escapeControls } from "../../../lib/base/text";
import { EVENTS } from "../../../lib/generation/events";
import type { Summary } from "../../base/summary";
import type { HistoryEntry } from "../../refresh/manifest";
import type { Store } from "../../storage/store";

/** Far above any summary. A labels file given by mistake is not read whole. */
const MAX_BYTES: number = 32 * MiB;

type Predicate = (value: unknown) => boolean;

const isAmount: Predicate = (value) => Number.isFinite(value) && (value as number) >= 0;
const isText: Predicate = (value) => typeof value === "string";
const isObject: Predicate = (value) => typeof value === "object" && value !== null;

function optional(test: Predicate): Predicate {
  return (value) => value === undefined || test(value);
}

function listOf(test: Predicate): Predicate {
  return (value) => Array.isArray(value) && value.every(test);
}

function findBadField(value: unknown, shape: Record<string, Predicate>): string | undefined {
  return Object.keys(shape).find((field) => !shape[field]((value as Record<string, unknown> | null)?.[field]));
}

function shaped(shape: Record<string, Predicate>): Predicate {
  return (value) => findBadField(value, shape) === undefined;
}

/** What a run shares with an entry of a state's history. */
const FIGURES: Record<string, Predicate> = {
  finishedAt: isText,
  seconds: isAmount,
  edges: isAmount,
  nodes: isAmount,
  components: isAmount,
  largestComponent: isAmount,
};

const EVENT_COUNTS: Predicate = optional(shaped(Object.fromEntries(EVENTS.map((event) => [event, isAmount]))));

/** The fields that a report shows. */
const SUMMARY: Record<string, Predicate> = {
  formatVersion: (value) => value === 1,
  algorithm: isText,
  runner: isText,
  iterations: isAmount,
  refresh: optional(shaped({ entities: EVENT_COUNTS })),
  ...FIGURES,
  largestComponents: listOf(shaped({ label: isText, size: isAmount })),
  sizeHistogram: (value) =>
    isObject(value) && Object.entries(value as object).every(([size, count]) => /^[1-9]\d*$/.test(size) && count > 0),
  skipped: (value) => isObject(value) && Object.values(value as object).every(isAmount),
  notices: listOf(isText),
  hubs: optional(
    shaped({ count: isAmount, largest: listOf(shaped({ id: isText, key: optional(isText), degree: isAmount })) }),
  ),
  cuts: optional(listOf(shaped({ rule: isText, name: optional(isText), links: isAmount }))),
  notableComponents: optional(
    listOf(
      shaped({
        label: isText,
        size: isAmount,
        links: isAmount,
        weakestScore: optional(Number.isFinite),
        cuts: isAmount,
      }),
    ),
  ),
  thresholds: optional(
    listOf(
      shaped({ threshold: Number.isFinite, components: isAmount, largestComponent: isAmount, singletons: isAmount }),
    ),
  ),
  jobs: listOf(
    shaped({
      name: isText,
      iteration: isAmount,
      seconds: isAmount,
      reducers: optional(isAmount),
      shuffledRecords: isAmount,
      maxReducerRecords: optional(isAmount),
      outputRecords: isAmount,
      newPairs: optional(isAmount),
      livePairs: optional(isAmount),
      jobId: optional(isText),
    }),
  ),
};

/** A page can do without these, so a summary that was cut down, to hide its IDs for instance, still serves. */
const DEFAULTS: Partial<Summary> = { finishedAt: "", largestComponents: [], skipped: {}, notices: [] };

function refuse(path: string, reason: string): CcfError {
  const remedy = "Give an output folder, a file from --summary, or a refresh state.";
  return new CcfError(Exit.badInput, `${escapeControls(path)} is no record of a ccf run: ${reason}. ${remedy}`);
}

async function readJson(store: Store, path: string): Promise<object> {
  const chunks: Buffer[] = [];
  let bytes = 0;
  for await (const chunk of store.read([path])) {
    bytes += chunk.length;
    if (bytes > MAX_BYTES) throw refuse(path, "it is far too large");
    chunks.push(chunk);
  }
  try {
    return JSON.parse(new TextDecoder().decode(Buffer.concat(chunks)));
  } catch {
    throw refuse(path, "it is not JSON, or is cut short");
  }
}

export async function readSummary(store: Store, path: string): Promise<Summary> {
  const summary = { ...DEFAULTS, ...(await readJson(store, path)) } as Summary;
  if (summary.formatVersion > 1) {
    throw new CcfError(Exit.badInput, `${escapeControls(path)} was written by a later version of ccf. Upgrade ccf.`);
  }
  const field = findBadField(summary, SUMMARY);
  if (field !== undefined) throw refuse(path, `its "${field}" is missing or malformed`);
  return summary;
}

/** The history in a generation's manifest. */
export async function readHistory(store: Store, path: string): Promise<HistoryEntry[]> {
  const { history }: { history?: HistoryEntry[] } = { ...(await readJson(store, path)) };
  if (history?.length && listOf(shaped({ generation: isAmount, entities: EVENT_COUNTS, ...FIGURES }))(history))
    return history;
  throw refuse(path, 'its "history" is missing or malformed');
}
