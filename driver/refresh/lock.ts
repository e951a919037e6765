// The lock of a state folder, by Burns and Lamport's one-bit algorithm. A contender writes a claim under a name of its
// own and lists the claims: it gives way to a smaller name, and waits for larger ones to give way. Whoever sees no
// other claim has the lock. No name is used twice, so any number of contenders may remove a dead run's claim.

import { basename } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { CcfError, codeOf, Exit } from "../../lib/base/errors";
import { escapeControls } from "../../lib/base/text";
import { childOf } from "../base/locations";
import type { Context } from "../base/log";
import { drawId, isDead, isRunning, LEASE_MS, nameOwner, OWNER_PATTERN, startHeartbeat } from "../storage/owner";
import type { StoredFile } from "../storage/store";
import { tidy } from "../storage/sweep";
import type { StateFolder } from "./state";

/** A holder adds a `held` file, which turns later contenders away at once and carries its heartbeat. */
const LOCK_FILE: RegExp = new RegExp(`^(([0-9a-f]{8})-(${OWNER_PATTERN}))\\.(claim|held)`);
const POLL_MS = 10;
/** How long a contender may take to give way. It needs two calls to the store. */
const PATIENCE_MS = 120_000;

export interface Contender {
  name: string;
  owner: string;
  files: string[];
  hasClaim: boolean;
  holds: boolean;
  /** When it last wrote, by the store's clock. */
  seen: number;
}

export interface StateLock {
  /** No other run has it, now or later. */
  name: string;
  /** Whether the run before died with the lock in hand. */
  wasAbandoned: boolean;
  /** Rejects if another run has taken this one for dead. */
  confirm(): Promise<void>;
  release(): Promise<void>;
}

async function listLockFiles(state: StateFolder): Promise<StoredFile[]> {
  for (;;) {
    try {
      return (await state.store.files(state.locks)) ?? [];
    } catch (error) {
      // A claim was withdrawn between the listing and the look at it.
      if (codeOf(error) !== "ENOENT" || (await state.store.names(state.locks))?.some((n) => !LOCK_FILE.test(n))) {
        throw error;
      }
    }
  }
}

export async function listContenders(state: StateFolder): Promise<Contender[]> {
  const found = new Map<string, Contender>();
  for (const { path, modified } of await listLockFiles(state)) {
    const [, name, , owner, kind] = LOCK_FILE.exec(basename(path)) ?? [];
    if (name === undefined) continue;
    const contender = found.get(name) ?? { name, owner, files: [], hasClaim: false, holds: false, seen: 0 };
    contender.files.push(path);
    contender[kind === "held" ? "holds" : "hasClaim"] = true;
    contender.seen = Math.max(contender.seen, modified);
    found.set(name, contender);
  }
  return [...found.values()];
}

export function isLive({ owner, hasClaim, seen }: Contender, now: number): boolean {
  return hasClaim && !isDead(owner, now - seen);
}

function refuse(state: StateFolder, { owner }: Contender): CcfError {
  const holder = `another refresh holds the lock of ${escapeControls(state.path)}`;
  const pid = owner.split("-")[2];
  return new CcfError(
    Exit.locked,
    isRunning(owner)
      ? `${holder}: process ${pid}. Wait for it to end.`
      : `${holder}: process ${pid} of another host or container. If it has died, the lock frees itself ` +
          `${LEASE_MS / 60_000} minutes after its last sign of life.`,
  );
}

function loseLock(state: StateFolder): CcfError {
  const cause = `this run has lost the lock of ${escapeControls(state.path)} to another, which took it for dead`;
  return new CcfError(Exit.locked, `${cause}. It has published nothing.`);
}

/** Waits until no live claim but `name` is left, and returns the dead ones. */
async function contend(state: StateFolder, name: string, signal: AbortSignal): Promise<Contender[]> {
  for (const started = Date.now(); ; await sleep(POLL_MS, undefined, { signal })) {
    const all = await listContenders(state);
    const own = all.find((contender) => contender.name === name);
    if (own === undefined) throw loseLock(state);
    const others = all.filter((contender) => contender !== own);
    // The own claim's time is the store's "now", whatever this host's clock says.
    const rivals = others.filter((contender) => isLive(contender, own.seen));
    if (rivals.length === 0) return others;
    const isStuck = (rival: Contender): boolean => own.seen - rival.seen + Date.now() - started > PATIENCE_MS;
    const winner = rivals.find((rival) => rival.holds) ?? rivals.find((rival) => rival.name < name || isStuck(rival));
    if (winner !== undefined) throw refuse(state, winner);
  }
}

export async function takeLock(state: StateFolder, context: Context): Promise<StateLock> {
  const { store } = state;
  const name = `${drawId(8)}-${nameOwner()}`;
  const claim = childOf(state.locks, `${name}.claim`);
  const held = childOf(state.locks, `${name}.held`);
  const withdraw = (): Promise<void> => tidy(claim, context, () => store.remove([held, claim]));
  let dead: Contender[];
  try {
    await store.write(claim, []);
    dead = await contend(state, name, context.signal);
    await store.write(held, []);
    if (dead.length > 0) await store.remove(dead.flatMap((contender) => contender.files));
  } catch (error) {
    // If the claim could not be written, the cause is in `error` already.
    await store.remove([held, claim]).catch((): void => {});
    throw error;
  }
  const stopHeartbeat = startHeartbeat(() => store.write(held, []));
  return {
    name,
    wasAbandoned: dead.some((contender) => contender.holds),
    async confirm(): Promise<void> {
      if ((await store.names(claim)) === undefined) throw loseLock(state);
    },
    async release(): Promise<void> {
      await stopHeartbeat();
      await withdraw();
    },
  };
}
