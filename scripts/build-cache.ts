// Runs the built commands on small graphs, and stores the bytecode that each needed.

import { once } from "node:events";
import { closeSync, copyFileSync, mkdirSync, mkdtempSync, openSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type CachedCommand, cachePath, loadCommand } from "../driver/commands/code-cache";
import { STDOUT } from "../lib/base/sync-io";

const scratch: string = mkdtempSync(join(tmpdir(), "ccf-build-"));
const INTEGERS: string = Array.from({ length: 100 }, (_, i) => `${i} ${(i * i) % 97}\n`).join("");

async function train(
  command: CachedCommand,
  uses: (use: (...args: string[]) => Promise<void>) => Promise<void>,
): Promise<void> {
  const { launch, takeCache } = loadCommand(command);
  await uses(async (...args: string[]): Promise<void> => {
    process.argv.splice(2, Number.POSITIVE_INFINITY, command, ...args, "--quiet");
    launch();
    await once(process, "beforeExit");
  });
  const draft = `${cachePath(command)}.${process.pid}`;
  writeFileSync(draft, takeCache());
  renameSync(draft, cachePath(command));
}

async function main(): Promise<void> {
  process.chdir(scratch);
  // A new file takes the lowest free descriptor, so the printed rows go there.
  closeSync(STDOUT);
  openSync("printed", "w");
  mkdirSync("edges");
  copyFileSync(join(__dirname, "../examples/customers.tsv"), "edges/first");
  writeFileSync("integers", INTEGERS);
  await train("run", async (use): Promise<void> => {
    await use("integers");
    await use("edges", "--output", "labels");
  });
  await train("refresh", async (use): Promise<void> => {
    await use("edges", "--state", "state", "--lasting-ids", "--keep", "1");
    writeFileSync("edges/second", "source\ttarget\ncust-17\tcust-99\n");
    await use("edges", "--state", "state", "--keep", "1");
  });
}

void main().finally(() => rmSync(scratch, { recursive: true }));
