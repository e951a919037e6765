// Local paths and Hadoop URIs, as text.
import { resolve } from "node:path";

/** Whether a path is a URI that only Hadoop can open: any but `file:`. */
export function isRemote(path: string): boolean {
  return /^[a-z][a-z0-9+.-]+:\/\//i.test(path) && !/^file:/i.test(path);
}

/** `path.join` would fold the slashes of a URI. */
export function childOf(folder: string, name: string): string {
  return `${folder.replace(/\/$/, "")}/${name}`;
}

/** The folder that holds a path which `resolvePath` gave. */
export function parentOf(path: string): string {
  return resolvePath(path.slice(0, path.lastIndexOf("/") + 1));
}

/** A user's path as a store takes it: a Hadoop URI with no slash at its end, or an absolute local path. */
export function resolvePath(path: string): string {
  if (isRemote(path)) return path.replace(/(?<=[^/:])\/+$/, "");
  // As Hadoop does, take what follows `file:` as it stands, without percent escapes.
  return resolve(path.replace(/^file:(\/\/(localhost)?)?(?=\/)/i, ""));
}
