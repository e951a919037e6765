// The numbering thread. It numbers the ring's batches in turn, until it is terminated.
import { workerData } from "node:worker_threads";
import { IdTable } from "./id-table";
import { batchAt, Control, type Ring, WAKE_BATCHES, WorkerState } from "./ring";

const ring: Ring = workerData;
const { control } = ring;
const table = new IdTable(ring.memory);

Atomics.store(control, Control.worker, WorkerState.ready);
try {
  for (let turn = 0; ; ) {
    while (Atomics.load(control, Control.sent) === turn) {
      Atomics.notify(control, Control.numbered);
      Atomics.wait(control, Control.sent, turn);
    }
    table.number(batchAt(ring, turn));
    turn = (turn + 1) | 0;
    Atomics.store(control, Control.numbered, turn);
    if (turn % WAKE_BATCHES === 0) Atomics.notify(control, Control.numbered);
  }
} finally {
  Atomics.store(control, Control.worker, WorkerState.failed);
}
