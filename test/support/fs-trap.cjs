// Preloaded into the driver by tests. It numbers the calls that change or flush files, and springs before one of them.
// TRAP is JSON: { at: the call's number from 1, match: count only calls whose "name path" matches, and one of
// signal: sent to the driver itself; code: the error that this call throws; trace: a file that gets every call;
// killAfterMs: how long after this call another process sends SIGKILL }.
const fs = require("node:fs");

const { at = 1, match = "", signal, code, trace, killAfterMs } = JSON.parse(process.env.TRAP);
const pattern = new RegExp(match);
const { openSync, writeSync } = fs;
const log = trace && openSync(trace, "a");
let count = 0;
let isInside = false;

function spring(name, args) {
  const call = [name, ...args.slice(0, /rename|symlink/.test(name) ? 2 : 1)].join(" ");
  if (!pattern.test(call)) return;
  if (log) writeSync(log, `${call}\n`);
  if (++count !== at) return;
  if (killAfterMs !== undefined) writeSync(1, "armed\n");
  if (signal === "SIGSTOP") writeSync(1, "stopped\n");
  if (signal) process.kill(process.pid, signal);
  if (code) throw Object.assign(new Error(`${code}: ${call}`), { code });
}

if (require("node:worker_threads").isMainThread) {
  for (const name of ["mkdir", "open", "writeFile", "rename", "symlink", "rm"]) {
    const [sync, promised] = [fs[`${name}Sync`], fs.promises[name]];
    fs[`${name}Sync`] = (...args) => {
      if (isInside || (name === "open" && !/[wa]/.test(args[1]))) return sync(...args);
      spring(name, args);
      isInside = true;
      try {
        return sync(...args);
      } finally {
        isInside = false;
      }
    };
    fs.promises[name] = async (...args) => {
      spring(name, args);
      return promised(...args);
    };
  }
}
