// A worker thread that does its share of one pass.
import { parentPort, workerData } from "node:worker_threads";
import { Share } from "./share";

const share: Share = new Share(workerData);
while (share.takeBlock());
parentPort?.postMessage(share.end(false));
