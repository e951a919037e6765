// Replays the log of a Delta Lake table, as https://github.com/delta-io/delta/blob/master/PROTOCOL.md describes it:
// the newest whole checkpoint, and then each later commit.
import { basename } from "node:path";
import { buffer } from "node:stream/consumers";
import { CcfError, Exit, messageOf } from "../../../lib/base/errors";
import { escapeControls } from "../../../lib/base/text";
import { childOf, parentOf } from "../../base/locations";
import type { Context } from "../../base/log";
import { openStore } from "../../storage/open";
import type { Store, StoredFile } from "../../storage/store";
import { nameOf } from "../files";
import { prepareParquet, withParquet } from "../parquet/library";
import { DELTA_LOG } from "./names";

const COMMIT = /^(\d{20})\.json$/;
/** One file, a part of several with their number, or one with a UUID. */
const CHECKPOINT = /^(\d{20})\.checkpoint(?:\.\d{10}\.(\d{10})|\.[\da-f-]{36})?\.(?:parquet|json)$/i;

export interface DeltaFile {
  /** A URI, which is most often relative to the table. */
  path: string;
  partitionValues?: Record<string, string | null> | null;
  deletionVector?: { storageType?: string | null } | null;
}

/** The newest of each kind of action that bears on the rows. */
export interface DeltaSnapshot {
  version: number;
  protocol: { minReaderVersion: number; readerFeatures?: string[] | null };
  metaData: { schemaString: string; configuration?: Record<string, string> | null };
  files: DeltaFile[];
}

interface Action extends Partial<Pick<DeltaSnapshot, "protocol" | "metaData">> {
  add?: DeltaFile;
  remove?: DeltaFile;
  sidecar?: { path: string };
}

/** The files of the log that give the newest version. */
interface Replay {
  version: number;
  checkpoint: StoredFile[];
  commits: StoredFile[];
}

function describeDamage(table: string, cause: string): CcfError {
  const remedy = "Run again if it is being written or copied; otherwise restore its log.";
  return new CcfError(Exit.badInput, `${nameOf(table) || "."} is a Delta Lake table, and ${cause}. ${remedy}`);
}

function planReplay(table: string, files: StoredFile[]): Replay {
  const commits = new Map<number, StoredFile>();
  const partsOf = new Map<string, StoredFile[]>();
  let whole = { version: -1, checkpoint: [] as StoredFile[] };
  let version = 0;
  for (const file of files) {
    const name = basename(file.path);
    const [, digits, count] = COMMIT.exec(name) ?? CHECKPOINT.exec(name) ?? [];
    if (digits === undefined) continue;
    version = Math.max(version, Number(digits));
    if (COMMIT.test(name)) commits.set(Number(digits), file);
    else {
      const key = count === undefined ? name : digits + count;
      const checkpoint = [...(partsOf.get(key) ?? []), file];
      partsOf.set(key, checkpoint);
      if (checkpoint.length === Number(count ?? 1) && Number(digits) > whole.version)
        whole = { version: Number(digits), checkpoint };
    }
  }
  const later: StoredFile[] = [];
  for (let next = whole.version + 1; next <= version; next++) {
    const commit = commits.get(next);
    if (!commit) throw describeDamage(table, `its log lacks version ${next}`);
    later.push(commit);
  }
  return { version, checkpoint: whole.checkpoint, commits: later };
}

/** Yields the actions of some files of the log, which are fetched in one call. Those of a commit come all at once. */
async function* readActions(table: string, files: StoredFile[], store: Store): AsyncGenerator<Action[]> {
  if (files.length === 0) return;
  const all = await buffer(store.read(files.map(({ path }: StoredFile): string => path)));
  if (all.length !== files.reduce((sum: number, { bytes }: StoredFile): number => sum + bytes, 0))
    throw describeDamage(table, "its log changed while it was read");
  let at = 0;
  for (const { path, bytes } of files) {
    const content = all.subarray(at, at + bytes);
    at += bytes;
    try {
      if (path.endsWith(".parquet")) {
        await prepareParquet();
        yield* withParquet(nameOf(path), (parquet) =>
          parquet.readObjects(content, ["add", "metaData", "protocol", "sidecar"]),
        );
      } else {
        const lines = content
          .toString()
          .trim()
          .split(/\s*\n\s*/);
        yield lines.map((line: string): Action => ({ ...JSON.parse(line) }));
      }
    } catch (error) {
      // A message of JSON's parser would quote the statistics, which hold values of every column.
      const reason = error instanceof SyntaxError ? "it is not whole lines of JSON" : messageOf(error);
      throw describeDamage(table, escapeControls(`${basename(path)} of its log cannot be read: ${reason}`));
    }
  }
}

/** A path of the log without its percent escapes. */
export function decodePath(path: string): string {
  return new URLSearchParams(`p=${path.replace(/[+&]/g, encodeURIComponent)}`).get("p") as string;
}

export async function readDeltaLog(table: string, context: Context): Promise<DeltaSnapshot> {
  const log = childOf(table, DELTA_LOG);
  const store = await openStore(log, context);
  const stored = (await store.files(log)) ?? [];
  const { version, checkpoint, commits } = planReplay(
    table,
    stored.filter(({ path }) => parentOf(path) === log),
  );
  const live = new Map<string, DeltaFile>();
  const sidecars: StoredFile[] = [];
  const newest: Action = {};
  const replay = async (files: StoredFile[], isCommit: boolean): Promise<void> => {
    for await (const actions of readActions(table, files, store)) {
      // A commit may remove a file and add it again, in either order. A checkpoint's removals are only records.
      for (const { remove } of isCommit ? actions : []) if (remove?.path) live.delete(decodePath(remove.path));
      for (const { add, protocol, metaData, sidecar } of actions) {
        if (add?.path) {
          const { path, partitionValues, deletionVector } = add;
          live.set(decodePath(path), { path, partitionValues, deletionVector });
        }
        if (protocol?.minReaderVersion) newest.protocol = protocol;
        if (metaData?.schemaString) newest.metaData = metaData;
        if (!sidecar?.path) continue;
        const path = childOf(log, `_sidecars/${basename(decodePath(sidecar.path))}`);
        const file = stored.find((each: StoredFile): boolean => each.path === path);
        if (!file) throw describeDamage(table, `its log lacks ${nameOf(path)}`);
        sidecars.push(file);
      }
    }
  };
  await replay(checkpoint, false);
  await replay(sidecars.splice(0), false);
  await replay(commits, true);
  const { protocol, metaData } = newest;
  if (!protocol || !metaData) throw describeDamage(table, "its log has no protocol or no schema");
  return { version, protocol, metaData, files: [...live.values()] };
}
