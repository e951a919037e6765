// A worker thread of the in-memory solver: a hand that takes its orders as messages, and answers each.
import { type MessagePort, workerData } from "node:worker_threads";
import type { BlockInfo } from "../../../lib/formats";
import { Hand, type Shared, type WriteOrder } from "./hand";
import type { Desk } from "./simd/desk";

export type Request =
  { start: Shared; desk: Desk } | { parse: { slot: number; info: BlockInfo } } | { write: WriteOrder };

export type Reply = { value: unknown } | { failure: { message: string; code?: string; stack?: string } };

const port: MessagePort = workerData;
let hand: Hand;

function serve(request: Request): unknown {
  if ("parse" in request) return hand.parse(request.parse.slot, request.parse.info);
  if ("write" in request) return hand.write(request.write);
  hand = new Hand(request.start, request.desk);
  return undefined;
}

port.on("message", (request: Request): void => {
  try {
    port.postMessage({ value: serve(request) } satisfies Reply);
  } catch (error) {
    const { message, code, stack } = error as NodeJS.ErrnoException;
    port.postMessage({ failure: { message, code, stack } } satisfies Reply);
  }
});
