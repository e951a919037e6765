// Labels two small graphs with the built command, and stores the bytecode that they needed.
import { closeSync, mkdtempSync, openSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { STDOUT } from "../driver/base/stdout";
import { CODE_CACHE, type Launcher, loadCommand } from "../driver/commands/code-cache";

const scratch: string = mkdtempSync(join(tmpdir(), "ccf-build-"));
const command: Launcher = loadCommand();

function run(...args: string[]): void {
  process.argv.splice(2, Number.POSITIVE_INFINITY, "run", ...args, "--quiet");
  command.launch();
}

// A new file takes the lowest free descriptor, so the printed rows go there.
closeSync(STDOUT);
openSync(join(scratch, "printed"), "w");
writeFileSync(join(scratch, "integers"), Array.from({ length: 100 }, (_, i) => `${i} ${(i * i) % 97}\n`).join(""));
run(join(scratch, "integers"));
run(join(__dirname, "../examples/customers.tsv"), "--output", join(scratch, "labels"));

process.on("exit", (): void => {
  const draft = `${CODE_CACHE}.${process.pid}`;
  writeFileSync(draft, command.takeCache());
  renameSync(draft, CODE_CACHE);
  rmSync(scratch, { recursive: true });
});
