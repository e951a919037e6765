// Who may read the files of HDFS. One call tells a whole tree's access, and further ones change only what differs.
import { CcfError, Exit, messageOf } from "../../../lib/base/errors";
import { quote } from "../../../lib/base/text";
import { findModel, inheritMode, type TreeEntry } from "../access";
import { callFs, inBatches, listFs } from "./fs-shell";
import { pathToRead } from "./paths";

const ACL_ENTRY = /^(default:)?(user|group|mask|other):[^:]*:[r-][w-][x-]/gm;
/** How HDFS, and a local disk behind viewfs, refuse an owner or a group that this user may not give. */
const NOT_ALLOWED = /super ?user|does not belong to|Permission denied|not permitted/i;

interface Access extends TreeEntry {
  owner: string;
  group: string;
  mode: number;
  /** All its entries, with commas between them. Empty if the mode says all. */
  acl: string;
}

function modeOf(entries: string[], isSticky: boolean): number {
  const lettersOf = (kind: string): string | undefined => entries.find((e) => e.startsWith(`${kind}::`))?.slice(-3);
  const letters = `${lettersOf("user")}${lettersOf("mask") ?? lettersOf("group")}${lettersOf("other")}`;
  return Number.parseInt(letters.replace(/[rwx]/g, "1").replaceAll("-", "0"), 2) | (isSticky ? 0o1000 : 0);
}

/** The top comes first. An empty folder passes for a file, and no output has one. */
async function listAccess(top: string, signal: AbortSignal): Promise<Access[]> {
  const { lines } = await listFs(["-getfacl", "-R", pathToRead(top)], signal);
  const [, ...blocks] = lines.join("\n").split("# file: ");
  if (blocks.length === 0) throw new CcfError(Exit.failed, `Hadoop tells no permissions of ${quote(top)}. Run again.`);
  const paths = blocks.map((block) => block.slice(0, block.indexOf("\n")));
  const folders = new Set(paths.map((path) => path.slice(0, path.lastIndexOf("/"))));
  return blocks.map((block, i): Access => {
    const field = (name: string): string => new RegExp(`^# ${name}: (.*)`, "m").exec(block)?.[1] ?? "";
    const entries = block.match(ACL_ENTRY) ?? [];
    return {
      name: paths[i].slice(paths[0].length),
      isFolder: folders.has(paths[i]),
      owner: field("owner"),
      group: field("group"),
      mode: modeOf(entries, field("flags").endsWith("t")),
      acl: entries.length > 3 ? entries.join(",") : "",
    };
  });
}

/** Makes the same change to some entries of a tree. `-setfacl` takes only one path, but that may be a glob. */
async function change(args: string[], top: string, entries: Access[], signal: AbortSignal): Promise<void> {
  if (entries.some(({ name }) => name === "")) await callFs([...args, pathToRead(top)], signal);
  const names = entries.filter(({ name }) => name !== "").map(({ name }) => name.slice(1));
  for (const batch of inBatches(names)) await callFs([...args, `${pathToRead(top)}/{${batch.join(",")}}`], signal);
}

/** Gives a model's access to entries that are all files or all folders. */
async function follow(model: Access, top: string, entries: Access[], signal: AbortSignal): Promise<void> {
  const apply = (args: string[], isNeeded: (entry: Access) => boolean): Promise<void> =>
    change(args, top, entries.filter(isNeeded), signal);
  const isAllowed = (call: Promise<void>): Promise<boolean> =>
    call.then(
      (): boolean => true,
      (error: unknown): boolean => {
        if (!NOT_ALLOWED.test(messageOf(error))) throw error;
        return false;
      },
    );
  const hasSameGroup = await isAllowed(apply(["-chgrp", model.group], ({ group }) => group !== model.group));
  const hasOtherAcl = ({ acl }: Access): boolean => acl !== model.acl;
  // `--set` would leave the default entries that a folder took from its parent.
  await apply(["-setfacl", "-b"], (entry) => hasOtherAcl(entry) && entry.acl !== "");
  if (model.acl !== "") await apply(["-setfacl", "--set", model.acl], hasOtherAcl);
  const mode = inheritMode(model.mode, model.isFolder, hasSameGroup);
  await apply(["-chmod", mode.toString(8).padStart(4, "0")], (entry) => hasOtherAcl(entry) || entry.mode !== mode);
  await isAllowed(apply(["-chown", model.owner], ({ owner }) => owner !== model.owner));
}

/** See `Store.copyAccess`. */
export async function copyAccess(from: string, to: string, signal: AbortSignal): Promise<void> {
  const [earlier, entries] = await Promise.all([listAccess(from, signal), listAccess(to, signal)]);
  const groups = new Map<string, { model: Access; alike: Access[] }>();
  for (const entry of entries) {
    const model = findModel(entry, earlier);
    if (model === undefined) continue;
    const key = JSON.stringify({ ...model, name: undefined });
    if (!groups.has(key)) groups.set(key, { model, alike: [] });
    groups.get(key)?.alike.push(entry);
  }
  for (const { model, alike } of groups.values()) await follow(model, to, alike, signal);
}

/** See `Store.restrict`. */
export async function restrict(paths: string[], letsPass: boolean, signal: AbortSignal): Promise<void> {
  for (const batch of inBatches(paths.map(pathToRead)))
    await listFs(["-chmod", letsPass ? "go-rw" : "go-rwx", ...batch], signal);
}
