// The rules by which a replacement takes the owner, group, mode and ACL of what it replaces, on any store.

/** A file or folder within a tree. */
export interface TreeEntry {
  /** Its path from the tree's top, with a slash before each name. That of the top itself is empty. */
  name: string;
  isFolder: boolean;
}

/**
 * The earlier entry whose access a new one takes: the one of the same name if there is one. Otherwise a folder follows
 * the top folder, and a file follows the first part beside it, or else the first part or file of the whole tree.
 */
export function findModel<T extends TreeEntry>({ name, isFolder }: TreeEntry, earlier: T[]): T | undefined {
  const alike = earlier.filter((entry) => entry.isFolder === isFolder);
  const namesake = alike.find((entry) => entry.name === name);
  if (namesake || isFolder) return namesake ?? alike[0];
  const firstPartIn = (folder: string): T | undefined =>
    alike.find((entry) => entry.name.startsWith(`${folder}/part-`));
  return firstPartIn(name.slice(0, name.lastIndexOf("/"))) ?? firstPartIn("") ?? alike[0];
}

/**
 * The mode that follows from a model's. A folder's owner may always change it, or it could be neither moved nor removed.
 * If the group could not be kept, the new group and all others get only what the old group and all others both had.
 */
export function inheritMode(mode: number, isFolder: boolean, hasSameGroup: boolean): number {
  const own = (mode & 0o7700) | (isFolder ? 0o700 : 0);
  const common = (mode >> 3) & mode & 0o7;
  return own | (hasSameGroup ? mode & 0o77 : (common << 3) | common);
}
