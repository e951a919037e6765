// The steps that a run has finished, one small file each, so that a write that is cut short loses only its own.
import { text as readText } from "node:stream/consumers";
import { childOf } from "../base/locations";
import type { Store } from "./store";

export const JOURNAL = "journal";

/** Stands for the work folder in results, as the folder is renamed between runs. No path holds a NUL. */
const HERE = "\0work";

export interface Entry {
  name: string;
  /** The step's own name within the work folder. */
  folder: string;
  /** The `folder` of the step before. It keeps entries of an earlier attempt from following those of a later one. */
  after: string;
  result: unknown;
}

function replaceStart(value: unknown, from: string, to: string): unknown {
  return typeof value === "string" && value.startsWith(`${from}/`) ? to + value.slice(from.length) : value;
}

export function writeEntry(store: Store, work: string, index: number, entry: Entry): Promise<void> {
  const text = JSON.stringify(entry, (_: string, value: unknown): unknown => replaceStart(value, work, HERE));
  const file = childOf(work, `${JOURNAL}/${String(index).padStart(6, "0")}.json`);
  return store.write(file, [Buffer.from(`\n${text}\n`)]);
}

/** The entries in order, up to the first that is missing or damaged. */
export async function readJournal(store: Store, work: string): Promise<Entry[]> {
  const files = (await store.files(childOf(work, JOURNAL))) ?? [];
  const paths = files.map((file) => file.path).filter((path) => path.endsWith(".json"));
  const text = paths.length === 0 ? "" : await readText(store.read(paths));
  const entries: Entry[] = [];
  for (const line of text.split("\n").filter(Boolean)) {
    let entry: Entry;
    try {
      entry = JSON.parse(line, (_: string, value: unknown): unknown => replaceStart(value, HERE, work));
    } catch {
      break;
    }
    if (entry.after !== (entries.at(-1)?.folder ?? "")) break;
    entries.push(entry);
  }
  return entries;
}
