// A worker thread that does its share of each pass that it is sent.
import { parentPort } from "node:worker_threads";
import { Share, type ShareSetup } from "./share";

parentPort?.on("message", (setup: ShareSetup): void => {
  const share = new Share(setup);
  while (share.takeBlock());
  parentPort?.postMessage(share.end(false));
});
