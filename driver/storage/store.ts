export interface StoredFile {
  path: string;
  bytes: number;
  /** Milliseconds since 1970. */
  modified: number;
}

/**
 * A file system: the local disk, or what `hadoop fs` reaches. Paths are absolute paths or whole URIs, and are taken
 * literally unless said otherwise. A failure is an error, never "absent".
 */
export interface Store {
  /** The names in a folder; undefined if the path does not exist. A file lists as its own name. */
  names(path: string): Promise<string[] | undefined>;
  /** The files at or below a path, at any depth, sorted; undefined if there is no such path. */
  files(path: string, options?: { glob?: boolean }): Promise<StoredFile[] | undefined>;
  /** The files' bytes, one file after the other. The caller may stop early. */
  read(paths: string[]): AsyncIterable<Buffer>;
  /** Writes a file, replacing any, and makes the folders above it. */
  write(path: string, content: Iterable<Uint8Array> | AsyncIterable<Uint8Array>): Promise<void>;
  /** The same for a small text. Readers see the old one or the new. */
  replace(path: string, text: string): Promise<void>;
  /** Moves local files into a folder that exists, or one local folder to a path that does not. */
  import(localPaths: string[], path: string): Promise<void>;
  /** Makes a folder, and those above it. If `isPrivate`, only its owner can enter it. */
  makeFolder(path: string, options?: { isPrivate?: boolean }): Promise<void>;
  /** Renames a file or folder. False, with nothing changed, if `to` exists. */
  rename(from: string, to: string): Promise<boolean>;
  /** Removes files and whole folders. Those that do not exist are passed over. */
  remove(paths: string[]): Promise<void>;
  /** Makes a file or folder, with all that is in it unless `isShallow`, outlast a power cut. */
  flush(path: string, options?: { isShallow?: boolean }): Promise<void>;
  /** Fails if a path is one that could not be made. It changes nothing. */
  checkWritable(path: string): void;
  /** Whether a folder there is renamed in one step. An object store copies file by file. */
  renamesWhole(path: string): boolean;
}

export function partName(index: number): string {
  return `part-${String(index).padStart(5, "0")}`;
}
