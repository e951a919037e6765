import { setMaxListeners } from "node:events";

/** Runs `action` on each item, `slots` at a time. The first failure stops the others, and is thrown once all have ended. */
export async function runPool<T>(
  items: T[],
  slots: number,
  outer: AbortSignal,
  action: (item: T, index: number, signal: AbortSignal) => Promise<void>,
): Promise<void> {
  outer.throwIfAborted();
  const controller = new AbortController();
  const { signal } = controller;
  const abort = (): void => controller.abort(outer.reason);
  setMaxListeners(0, signal);
  outer.addEventListener("abort", abort);
  let next = 0;
  const work = async (): Promise<void> => {
    while (next < items.length && !signal.aborted) {
      const index = next++;
      await action(items[index], index, signal).catch((error: unknown) => controller.abort(error));
    }
  };
  await Promise.all(Array.from({ length: slots }, work));
  outer.removeEventListener("abort", abort);
  signal.throwIfAborted();
}
