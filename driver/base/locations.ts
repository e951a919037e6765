// Local paths and Hadoop URIs, as text.
import { posix, resolve } from "node:path";
import { usageError } from "../../lib/base/errors";
import { quote } from "../../lib/base/text";

/** Hadoop takes `hdfs:/data` for `hdfs:///data`, and prints it so. */
const URI = /^([a-z][a-z0-9+.-]+):(?:\/\/([^/]*)|(?=\/))(.*)$/is;

/** Whether a path is a URI that only Hadoop can open: any but `file:`. */
export function isRemote(path: string): boolean {
  return URI.test(path) && !/^file:/i.test(path);
}

/** Whether a path is on HDFS, or on a view of it. Those rename a folder in one step, and give it its parent's rights. */
export function isOnHdfs(path: string): boolean {
  return /^(hdfs|viewfs|s?webhdfs):\//i.test(path);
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
  if (isRemote(path)) {
    const [, scheme, host = "", rest] = URI.exec(path) as RegExpExecArray;
    return `${scheme}://${host}${posix.resolve("/", rest)}`.replace(/(?<=[^/])\/$/, "");
  }
  if (/^(hdfs|viewfs|s3a):/.test(path)) {
    const remedy = "Write a URI as SCHEME://HOST/PATH or SCHEME:///PATH, and put ./ before a local name.";
    throw usageError(`${quote(path)} has no slash after its scheme. ${remedy}`);
  }
  // As Hadoop does, take what follows `file:` as it stands, without percent escapes.
  return resolve(path.replace(/^file:(\/\/(localhost)?)?(?=\/)/i, ""));
}

/**
 * What leads from `folder` down to `path`, both resolved: no name if they are the same, and undefined if the path lies
 * elsewhere. A host or a port that one URI leaves out is taken to be the other's.
 */
export function namesBetween(folder: string, path: string): string[] | undefined {
  const [outer, inner] = [folder, path].map((text) => {
    const [, scheme = "", host = "", rest = text] = URI.exec(text) ?? [];
    return {
      scheme: scheme.toLowerCase(),
      host: host.toLowerCase().split(":"),
      names: rest.split("/").filter(Boolean),
    };
  });
  const isSameHost = outer.host.every((part, at) => !part || !inner.host[at] || part === inner.host[at]);
  const isBelow =
    outer.scheme === inner.scheme && isSameHost && outer.names.every((name, at) => name === inner.names[at]);
  return isBelow ? inner.names.slice(outer.names.length) : undefined;
}
