// Hadoop takes nearly every path as a glob. These are the forms in which one stays literal.

import { usageError } from "../../../lib/base/errors";
import { quote } from "../../../lib/base/text";
import { isRemote } from "../../base/locations";

const GLOB_CHARACTERS = /[\\*?[\]{}]/g;

function refuse(path: string, character: string, verb: string): never {
  const message = `Hadoop cannot ${verb} a path that holds ${quote(character)}: ${quote(path)}. Use another name.`;
  throw usageError(message);
}

/** A path with its file system. Hadoop would look for a bare local path on the default one. */
function qualify(path: string, verb: string): string {
  const [character] = /[:\x00-\x1f]/.exec(path.replace(/^[^/]*\/\/[^/]*/, "")) ?? [];
  if (character) refuse(path, character, verb);
  return isRemote(path) ? path : `file://${path}`;
}

/** The glob that matches only this path. A list of inputs is cut at commas, but not inside braces. */
export function pathToRead(path: string): string {
  const [, fileSystem, rest] = /^([^/]*\/\/[^/]*)(.*)$/s.exec(qualify(path, "read")) ?? [];
  return fileSystem + (rest.replace(GLOB_CHARACTERS, "\\$&").replaceAll(",", "{\\,}") || "/");
}

/** A path that may not exist yet. There is no way to escape one, since Hadoop would keep the backslashes. */
export function pathToWrite(path: string): string {
  const [character] = path.match(GLOB_CHARACTERS) ?? [];
  if (character) refuse(path, character, "write to");
  return qualify(path, "write to");
}

/** Whether a local path can stand as it is in `-files`, a list of URIs. */
export function isPlainPath(path: string): boolean {
  return /^[\w./@+-]+$/.test(path);
}
