// Who may read a file, as the system's own tools tell it.
import { execFileSync, spawnSync } from "node:child_process";
import { chmodSync, cpSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { ROOT, scratch } from "./ccf";

/** A user and a group that own nothing else. */
export const STRANGER = 54321;
export const IS_ROOT = process.getuid?.() === 0;
export const HAS_ACLS = spawnSync("getfacl", [tmpdir()]).status === 0;

export const modeOf = (...path) => (statSync(join(...path)).mode & 0o7777).toString(8);
export const setAcl = (...args) => execFileSync("setfacl", args);

/** The owner, group, mode and ACL, as one text. */
export const accessOf = (...path) =>
  execFileSync("getfacl", ["-np", join(...path)], { encoding: "utf8" }).replace(/^# file.*\n/, "");

/** For root: runs programs as the stranger, with a copy of ccf that the stranger can reach. */
export function asStranger() {
  const copy = scratch();
  for (const name of ["dist", "hadoop-conf"]) cpSync(join(ROOT, name), join(copy, name), { recursive: true });
  chmodSync(copy, 0o755);
  const run = (command, args) =>
    spawnSync(command, args, { uid: STRANGER, gid: STRANGER, cwd: copy, encoding: "latin1" });
  return { run, ccf: (args) => run(process.execPath, [join(copy, "dist/ccf.cjs"), ...args]) };
}
