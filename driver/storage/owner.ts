// Who made a lock or a work folder, in a form that fits a file name, and whether that process still runs.
import { randomBytes } from "node:crypto";
import { readFileSync, readlinkSync } from "node:fs";
import { hostname, uptime } from "node:os";
import { attempt, codeOf } from "../../lib/base/errors";

/** The host, the space that process IDs belong to (one boot of one container), the process ID and its start time. */
export const OWNER_PATTERN = "[0-9a-f]{8}-[0-9a-f]{8}-\\d+-\\d+";

/** How often a run shows, to hosts that cannot see its process, that it is alive. */
const BEAT_MS = 2 * 60_000;
/** The silence after which such a run counts as dead. */
export const LEASE_MS: number = 15 * BEAT_MS;

const UNKNOWN_START = "0";

/** Eight hex digits for a text, by FNV-1a. Stored locks hold it, so every release must give the same. */
export function abbreviate(text: string): string {
  let hash = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return (hash >>> 0).toString(16).padStart(8, "0");
}

/** So many random hex digits. */
export function drawId(digits: number): string {
  return randomBytes(digits).toString("hex").slice(0, digits);
}

function readProcess(pid: number): { state: string; start: string } | undefined {
  const stat = attempt(() => readFileSync(`/proc/${pid}/stat`, "latin1")) ?? "";
  // The fields follow the program's name, which may hold anything.
  const fields = stat.slice(stat.lastIndexOf(")") + 2).split(" ");
  return stat === "" ? undefined : { state: fields[0], start: fields[19] };
}

/** This process. */
export function nameOwner(): string {
  const host = hostname() + (attempt(() => readFileSync("/etc/machine-id", "latin1")) ?? "");
  const boot = attempt(() => readFileSync("/proc/sys/kernel/random/boot_id", "latin1")) ?? "";
  const space = boot + (attempt(() => readlinkSync("/proc/self/ns/pid")) ?? "");
  return [abbreviate(host), abbreviate(space), process.pid, readProcess(process.pid)?.start ?? UNKNOWN_START].join("-");
}

function exists(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) !== "ESRCH";
  }
}

/** Whether the owner runs, or undefined where this process cannot tell. */
export function isRunning(owner: string): boolean | undefined {
  const [host, space, pid, start] = owner.split("-");
  const [ownHost, ownSpace] = nameOwner().split("-");
  if (host !== ownHost || space !== ownSpace) return undefined;
  if (!exists(Number(pid))) return false;
  const found = readProcess(Number(pid));
  // Without a start time, the ID may have passed to another process.
  if (found === undefined || start === UNKNOWN_START) return undefined;
  return found.start === start && found.state !== "Z" && found.state !== "X";
}

/** Whether the owner is dead, given how long ago its last heartbeat was. */
export function isDead(owner: string, silentMs: number): boolean {
  const running = isRunning(owner);
  if (running !== undefined) return !running;
  const isThisHost = owner.split("-")[0] === nameOwner().split("-")[0];
  return silentMs > LEASE_MS || (isThisHost && silentMs > 1000 * uptime());
}

/** Calls `beat` now and then. The result stops that, and waits for a beat in progress. */
export function startHeartbeat(beat: () => Promise<void>): () => Promise<void> {
  let last: Promise<void> = Promise.resolve();
  const timer = setInterval((): void => {
    // The lease outlasts many missed beats, and a store that stays broken fails the run's own work.
    last = last.then(beat).catch((): void => {});
  }, BEAT_MS).unref();
  return (): Promise<void> => {
    clearInterval(timer);
    return last;
  };
}
