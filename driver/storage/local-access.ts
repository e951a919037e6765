// Who may read the files of the local disk. Node has no call for ACLs, so GNU cp copies those.

import { spawnSync } from "node:child_process";
import { chmodSync, lchownSync, lstatSync, readdirSync, rmSync, type Stats, statSync } from "node:fs";
import { dirname } from "node:path";
import { attempt, CcfError, codeOf, Exit, messageOf } from "../../lib/base/errors";
import { escapeControls } from "../../lib/base/text";
import { findModel, inheritMode, type TreeEntry } from "./access";

/** What cp says of a file system that keeps no modes, where there is then nothing to copy. */
const KEEPS_NO_MODES = /^(cp: preserving permissions for .*: Operation not (supported|permitted)\n)+$/;

interface LocalEntry extends TreeEntry {
  stats: Stats;
}

/** Each folder comes before what is in it. */
function listTree(top: string, name: string = ""): LocalEntry[] {
  const stats = statSync(top + name);
  const isFolder = stats.isDirectory();
  const children = isFolder ? readdirSync(top + name).sort() : [];
  return [{ name, isFolder, stats }, ...children.flatMap((child) => listTree(top, `${name}/${child}`))];
}

/** Copies the mode and the ACL of a file or a tree. What only `from` has appears in `to`, empty. */
function copyAcls(from: string, to: string): void {
  const options = { env: { PATH: `/usr/bin:/bin:${process.env.PATH}`, LC_ALL: "C" }, encoding: "utf8" } as const;
  const args = ["--attributes-only", "--preserve=mode", "-RLT", "--", from, to];
  const { status, stderr, error } = spawnSync("cp", args, options);
  if (status === 0 || codeOf(error) === "ENOENT" || KEEPS_NO_MODES.test(stderr)) return;
  // The cp of BusyBox and of the BSDs knows no long option, and copies no ACL.
  if (!error && spawnSync("cp", ["--version"], options).status !== 0) return;
  const cause = `cannot give the permissions of ${from} to what replaces it: ${error?.message ?? stderr.trim()}`;
  throw new CcfError(Exit.failed, `${escapeControls(cause)}. Run as a user who can read all of it.`);
}

/** Only root can give a file away, and any other user can choose only among their own groups. */
function copyOwnerAndMode({ uid, gid, mode }: Stats, path: string): void {
  const before = statSync(path);
  if (before.gid !== gid) attempt(() => lchownSync(path, -1, gid));
  if (before.uid !== uid) attempt(() => lchownSync(path, uid, -1));
  const stats = statSync(path);
  const wanted = inheritMode(mode, stats.isDirectory(), stats.gid === gid);
  if ((stats.mode & 0o7777) !== wanted) chmodSync(path, wanted);
}

/** See `Store.copyAccess`. */
export function copyAccess(from: string, to: string): void {
  const [earlier, entries] = [listTree(from), listTree(to)];
  const models = new Map(entries.map((entry) => [entry.name, findModel(entry, earlier)]));
  // The copy of the top reaches every entry that has a namesake.
  for (const [name, model] of models) {
    if (model && (name === "" || model.name !== name)) copyAcls(from + model.name, to + name);
  }
  const found = listTree(to);
  for (const { name, isFolder, stats } of found) {
    const model = models.get(name);
    if (model) copyOwnerAndMode(model.stats, to + name);
    else if (isFolder) chmodSync(to + name, stats.mode | 0o700);
  }
  for (const { name } of found) if (!models.has(name)) rmSync(to + name, { recursive: true, force: true });
}

/** See `Store.restrict`. The group's bits are also an ACL's mask, so its entries end with them. */
export function restrict(path: string, letsPass: boolean): void {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (stats === undefined) return;
  const mode = stats.mode & (letsPass ? 0o7711 : 0o7700);
  try {
    if (mode !== (stats.mode & 0o7777)) chmodSync(path, mode);
  } catch (error) {
    const cause = escapeControls(`cannot keep ${path} from other users: ${messageOf(error)}`);
    throw new CcfError(Exit.failed, `${cause}. Run as its owner, on a file system that keeps modes.`);
  }
  // What root makes in another user's folder would otherwise lock that user out.
  if (letsPass || process.getuid?.() !== 0 || lstatSync(path).uid !== 0) return;
  const { uid } = statSync(dirname(path));
  if (uid !== 0) attempt(() => lchownSync(path, uid, -1));
}
