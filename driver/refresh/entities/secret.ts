// The random secret of a state, from which the keys of its new entities follow. It never leaves the driver.
import { createHmac, randomBytes } from "node:crypto";
import { text as readText } from "node:stream/consumers";
import { escapeControls } from "../../../lib/base/text";
import { childOf } from "../../base/locations";
import type { Context } from "../../base/log";
import { Format, type Generation } from "../manifest";
import type { StateFolder } from "../state";

const NAME = "secret";
const SECRET = /^[0-9a-f]{64}$/;

export function pathOfSecret(state: StateFolder): string {
  return childOf(state.secrets, NAME);
}

async function readSecret(state: StateFolder): Promise<string | undefined> {
  if (!(await state.store.names(state.secrets))?.includes(NAME)) return undefined;
  const secret = (await readText(state.store.read([pathOfSecret(state)]))).trim();
  return SECRET.test(secret) ? secret : undefined;
}

/**
 * Reads the secret, or draws one. A state without entities gets one too, so that its copies agree if they take them up.
 * A lost secret costs no entity: the old ones are stored, and a new one starts with the number of its generation.
 */
export async function openSecret(
  state: StateFolder,
  previous: Generation | undefined,
  context: Context,
): Promise<string> {
  const { store } = state;
  const path = pathOfSecret(state);
  let secret = await readSecret(state);
  if (secret === undefined) {
    secret = randomBytes(32).toString("hex");
    await store.replace(path, `${secret}\n`);
    await store.flush(state.secrets);
    if (previous?.tables && previous.manifest.formatVersion >= Format.secret) {
      const effect = "Every entity stays, but those made from now on differ from those of this state's other copies.";
      context.log.warn(`${escapeControls(path)} was lost or damaged, so a new secret was drawn. ${effect}`);
    }
  }
  await store.restrict([path]);
  return secret;
}

/** 32 hexadecimal digits that tell nothing of the secret, nor of the key for any other `purpose`. */
export function deriveKey(secret: string, purpose: unknown): string {
  return createHmac("sha256", secret).update(JSON.stringify(purpose)).digest("hex").slice(0, 32);
}
