// Runs a command in this process, and changes its files just before one of the calls with which it looks at them.
import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { vi } from "vitest";
import { explainFailure } from "../../driver/base/failure";
import { buildProgram } from "../../driver/commands/program";

const printed = vi.hoisted(() => []);
vi.mock("../../driver/base/stdout", async (original) => ({
  ...(await original()),
  writeStdout: async (content) => void printed.push(Buffer.from(content)),
  async printAll(pieces) {
    for await (const piece of pieces) printed.push(Buffer.from(piece));
  },
}));
vi.mock("../../driver/base/stderr", async (original) => ({ ...(await original()), writeStderr() {} }));

const LOOKS = ["existsSync", "statSync", "lstatSync", "readdirSync", "readlinkSync", "openSync", "open", "readSync"];

/** `calls` is how many looks there were at paths below `folder`, or at open files. `change` comes before number `at`. */
export async function runInterrupted(args, folder, at, change) {
  const originals = Object.fromEntries(LOOKS.map((name) => [name, fs[name]]));
  const opened = new Set();
  let calls = 0;
  let isInside = false;
  for (const name of LOOKS) {
    fs[name] = (target, ...rest) => {
      const isWatched = !isInside && (String(target).startsWith(folder) || opened.has(target));
      isInside = isWatched || isInside;
      if (isWatched && ++calls === at) change();
      if (isWatched) isInside = false;
      const result = originals[name](target, ...rest);
      if (name === "openSync") opened[isWatched ? "add" : "delete"](result);
      return result;
    };
  }
  syncBuiltinESMExports();
  try {
    const failure = await buildProgram()
      .parseAsync(args, { from: "user" })
      .then(() => undefined, explainFailure);
    const stdout = Buffer.concat(printed.splice(0)).toString("latin1");
    return { status: failure?.exitCode ?? 0, message: failure?.message ?? "", stdout, calls };
  } finally {
    Object.assign(fs, originals);
    syncBuiltinESMExports();
  }
}
