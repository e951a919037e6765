import { CcfError } from "../../lib/base/errors";

/** A folder that exists, but holds a name that keeps it from being listed. */
export class UnlistableFolder extends CcfError {}

/** The empty file that marks a folder as whole. */
export const SUCCESS = "_SUCCESS";

/** In a generation: the folder of the keys' values. */
export const VALUES = "_values";
/** The folders of `--details`. */
export const DETAILS = { cuts: "_cuts", components: "_components" } as const;
/** In a state: the folder of locks, drafts and records. */
export const STATE_OWN = "_ccf";

/** Whether a folder is one that ccf keeps from other users, so that their listings must pass it by. */
export function isClosedFolder(name: string): boolean {
  return name === VALUES || name === STATE_OWN;
}

export interface StoredFile {
  path: string;
  bytes: number;
  /** Milliseconds since 1970. */
  modified: number;
}

/**
 * A file system: the local disk, or what `hadoop fs` reaches. Paths are absolute paths or whole URIs, and are taken
 * literally. A failure is an error, never "absent".
 */
export interface Store {
  /** Whether its paths can be given to `node:fs`. */
  readonly isLocal: boolean;
  /** The least size that is worth a call of its own to remove early. */
  readonly bytesWorthRemoving: number;
  /** Below this size, files are worth reading only to be sure. */
  readonly bytesWorthChecking: number;
  /** Whether `openStore` gives this kind of store for a path. */
  holds(path: string): boolean;
  /** The names in a folder; undefined if the path does not exist. A file lists as its own name. */
  names(path: string): Promise<string[] | undefined>;
  /** The files at or below a path, sorted, but for those in closed folders below it; undefined if there is no such path. */
  files(path: string): Promise<StoredFile[] | undefined>;
  /** The files' bytes, one file after the other. The caller may stop early. */
  read(paths: string[]): AsyncIterable<Buffer>;
  /** Writes a file, replacing any, and makes the folders above it. */
  write(path: string, content: Iterable<Uint8Array> | AsyncIterable<Uint8Array>): Promise<void>;
  /** Makes a new folder of files, and lends `fill` their descriptors. Only the local disk has those. */
  fillFolder?<T>(path: string, names: string[], fill: (fds: number[]) => Promise<T>): Promise<T>;
  /**
   * The same as `write` for a small text. Readers see the old one or the new. With `isShared` the file is the user's: it
   * may have several writers, and it keeps its access on every store.
   */
  replace(path: string, text: string, options?: { isShared?: boolean }): Promise<void>;
  /** Makes a folder, and those above it. If `isPrivate`, only its owner can enter it, but not so those above. */
  makeFolder(path: string, options?: { isPrivate?: boolean }): Promise<void>;
  /**
   * Takes all rights to some files and folders from all but their owners, whatever their ACLs say. With `letsPass`, others
   * can still reach what they know by name in a folder. Paths that do not exist are passed over.
   */
  restrict(paths: string[], options?: { letsPass?: boolean }): Promise<void>;
  /**
   * Gives a file, or a folder and all in it, the owner, group, mode and ACL of the one that it is to replace, by the rules
   * of access.ts. That takes several steps, so `to` must lie in a private folder.
   */
  copyAccess(from: string, to: string): Promise<void>;
  /** Renames a file or folder. False, with nothing changed, if `to` exists. */
  rename(from: string, to: string): Promise<boolean>;
  /**
   * Removes files and whole folders. Those that do not exist are passed over. A store on which a folder could be seen
   * half gone first moves each into the new folder `by`, if that is given.
   */
  remove(paths: string[], options?: { by?: string }): Promise<void>;
  /** Makes `path` a relative link to `target`, in one step by way of `draft`. Only the local disk has links. */
  link?(path: string, target: string, draft: string): void;
  /** Makes a file or folder, with all that is in it unless `isShallow`, outlast a power cut. */
  flush(path: string, options?: { isShallow?: boolean }): Promise<void>;
  /** Fails if a path is one that could not be made. It changes nothing. */
  checkWritable(path: string): void;
  /** Tries out what `checkWritable` cannot see: whether this user may make something in a folder. It makes the folder. */
  probe(folder: string): Promise<void>;
  /** Where a link leads, even if nothing is there. Any other path is returned as it is. */
  followLinks(path: string): string;
  /** Whether a folder there is renamed in one step. An object store copies file by file. */
  renamesWhole(path: string): boolean;
  /** Shell commands for the user: to move paths into a folder, and to `write` what a command prints. */
  describeMove(paths: string[], folder: string): string;
  describeWrite(command: string, path: string): string;
}

export function partName(index: number): string {
  return `part-${String(index).padStart(5, "0")}`;
}
