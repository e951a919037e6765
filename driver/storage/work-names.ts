// A work folder's name tells its whole state, so that one listing of the parent is enough to decide what to do, and
// one rename changes that state or claims the folder.

import { createHash } from "node:crypto";
import { abbreviate, drawId, nameOwner, OWNER_PATTERN } from "./owner";

/** Stands for the fingerprint of a run that cannot be resumed. */
export const NO_KEY = "0000000000000000";

/** In a work folder: an output on its way to being published. */
export const DRAFT = "draft";

/** A run's own folder, or its local scratch folder. */
export interface OpenName {
  /** It starts with `_`, so that whatever reads the parent folder as data skips it. */
  isHidden: boolean;
  state: "work" | "scratch";
  key: string;
  id: string;
  owner: string;
}

/** A folder that a run left for a resume, or for the user. */
export interface ClosedName {
  isHidden: boolean;
  state: "resume" | "kept";
  key: string;
  id: string;
  /** Milliseconds since 1970. */
  closedAt: number;
}

export type FolderName = OpenName | ClosedName;

const USER: string = abbreviate(`${process.getuid?.()} ${process.env.HADOOP_USER_NAME ?? ""}`);
const REST = `${USER}-([0-9a-f]{16})-([0-9a-f]{12})`;
const OPEN: RegExp = new RegExp(`^_?ccf-(work|scratch)-${REST}-(${OWNER_PATTERN})$`);
const CLOSED: RegExp = new RegExp(`^_?ccf-(resume|kept)-${REST}-(\\d+)$`);

async function digest(fingerprint: string): Promise<string> {
  return createHash("sha256").update(fingerprint).digest("hex").slice(0, NO_KEY.length);
}

export async function makeName(fingerprint: string | undefined, isHidden: boolean): Promise<OpenName> {
  const key = fingerprint === undefined ? NO_KEY : await digest(fingerprint);
  return { isHidden, state: "work", key, id: drawId(12), owner: nameOwner() };
}

export function formatName(name: FolderName): string {
  return [
    name.isHidden ? "_ccf" : "ccf",
    name.state,
    USER,
    name.key,
    name.id,
    "owner" in name ? name.owner : name.closedAt,
  ].join("-");
}

/** Undefined for any name but that of this user's work folders. */
export function parseName(text: string): FolderName | undefined {
  const [, state, key, id, last] = OPEN.exec(text) ?? CLOSED.exec(text) ?? [];
  const isHidden = text.startsWith("_");
  if (state === "work" || state === "scratch") return { isHidden, state, key, id, owner: last };
  if (state === "resume" || state === "kept") return { isHidden, state, key, id, closedAt: Number(last) };
  return undefined;
}

/** The tag of the jobs that a folder's run starts. */
export function tagOf(name: FolderName): string {
  return `ccf-${name.id}`;
}
