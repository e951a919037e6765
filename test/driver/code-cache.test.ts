import { join } from "node:path";
import { expect, test } from "vitest";
import { bundle, execute, readJson, scratch } from "../support/ccf";

const WATCH = `
const vm = require("node:vm");
vm.Script = class extends vm.Script {
  constructor(source, options) {
    super(source, options);
    process.on("exit", () => {
      const loaded = ["child_process", "net", "worker_threads"].filter((name) => process.moduleLoadList.includes("NativeModule " + name));
      require("node:fs").writeFileSync("seen", JSON.stringify({ isRejected: this.cachedDataRejected, loaded }));
    });
  }
};`;

test.each([
  ["run", []],
  ["refresh", ["--state", "state"]],
])("a small %s starts from stored bytecode, and loads no module that it does not use", async (command, flags) => {
  const cwd = scratch({ edges: "1 2\n", "watch.cjs": WATCH });
  const args = ["-r", join(cwd, "watch.cjs"), bundle("ccf"), command, "edges", ...flags];
  expect((await execute(process.execPath, args, { cwd })).status).toBe(0);
  expect(readJson(cwd, "seen")).toEqual({ isRejected: false, loaded: [] });
});
