// Labels the example with the built command, and stores the bytecode that this needed.
import { mkdtempSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { CODE_CACHE, launch } from "../driver/commands/code-cache";

const scratch: string = mkdtempSync(join(tmpdir(), "ccf-build-"));
process.argv.push("run", join(__dirname, "../examples/customers.tsv"), "--quiet", "--output", join(scratch, "labels"));
const takeCache: () => Buffer = launch();

process.on("exit", (): void => {
  const draft = `${CODE_CACHE}.${process.pid}`;
  writeFileSync(draft, takeCache());
  renameSync(draft, CODE_CACHE);
  rmSync(scratch, { recursive: true });
});
