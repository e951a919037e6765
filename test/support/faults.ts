// Breaks the calls of a real `hadoop fs` one at a time, and checks what is left of a command's outputs.
import { execFileSync } from "node:child_process";
import { cpSync, existsSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished } from "vitest";
import { ccf, ROOT, rowsIn, rowsOf, scratch } from "./ccf";

/** Runs `ccf` behind faulty-hadoop.sh. `calls` are those of `hadoop fs`, in order. */
export async function runWithFault(hadoop, args, env, fault = "", at = 0) {
  const folder = scratch({ calls: "" });
  symlinkSync(join(ROOT, "test/support/faulty-hadoop.sh"), join(folder, "hadoop"));
  const faults = { FAULTS: folder, FAULT: fault, FAULT_AT: String(at), REAL_HADOOP: `${hadoop.state}/bin/hadoop` };
  const run = await hadoop.ccf(args, { env: { ...env, ...faults, PATH: `${folder}:${hadoop.env.PATH}` } });
  const lines = rowsOf(readFileSync(join(folder, "calls"), "utf8"));
  return { ...run, calls: lines.sort((a, b) => Number.parseInt(a, 10) - Number.parseInt(b, 10)) };
}

const URI = "viewfs://test/data";
const OLD = ["1\t1", "2\t1"];

/** For each command: the folder that it publishes, and the rows there after its first use and its second. */
const COMMANDS = {
  run: { args: ["run", `${URI}/in`, "-o", `${URI}/out`, "--overwrite"], rows: [OLD, [...OLD, "3\t1"]] },
  generate: {
    args: ["generate", "clusters", "--clusters", "2", "--size", "2", "-o", `${URI}/out`, "--overwrite"],
    rows: [["0\t1"], ["0\t1", "2\t3"]],
  },
  refresh: { args: ["refresh", `${URI}/in`, "--state", `${URI}/state`, "--keep", "1"], rows: [OLD, [...OLD, "3\t1"]] },
};

/** The state after each command's first use, with more input for the second. */
async function prepare(hadoop, command, data, env) {
  cpSync(scratch({ "in/1.tsv": "1\t2\n" }), data, { recursive: true });
  const first = {
    run: () => ccf(["run", "in", "-o", "out"], { cwd: data }),
    generate: () => ccf(["generate", "clusters", "--clusters", "1", "--size", "2", "-o", "out"], { cwd: data }),
    refresh: () => runWithFault(hadoop, [...COMMANDS.refresh.args, "--runner", "local"], env),
  };
  expect(await first[command]()).toMatchObject({ status: 0 });
  writeFileSync(join(data, "in/2.tsv"), "2\t3\n");
  const copy = scratch();
  execFileSync("cp", ["-a", `${data}/.`, copy]);
  return copy;
}

/** Variables with which the calls go to one JVM, and find `data` at `URI`. */
async function startResidentShell(hadoop, data) {
  const env = { ...hadoop.withMounts({ data }), RESIDENT_SHELL: join(scratch(), "calls") };
  const script = `. ${hadoop.state}/launch.env; mkfifo $RESIDENT_SHELL
    exec "$JAVA_HOME/bin/java" $brief_flags -cp "$jars/*:$HADOOP_CONF_DIR" "$0" $RESIDENT_SHELL`;
  await new Promise((resolve, reject) => {
    const started = (child) => {
      onTestFinished(() => void child.kill());
      child.stdout.once("data", resolve);
    };
    hadoop
      .execute("sh", ["-c", script, join(ROOT, "test/support/ResidentShell.java")], { env, started })
      .then(({ stderr }) => reject(new Error(stderr)));
  });
  return env;
}

function checkOutputs(data, [before, after], { status, stderr }) {
  const holds = (path, rows) => existsSync(join(path, "_SUCCESS")) && String(rowsIn(path)) === String(rows);
  const out = join(data, "out");
  if (status === 0) return expect(holds(out, after)).toBe(true);
  // What the message calls whole is whole, in one of the places that the sentence names.
  const named = (text) =>
    (text.match(/viewfs:\/\/test\/data\/[^\s,]*[^\s,.]/g) ?? []).map((uri) => uri.replace(URI, data));
  const claims = [...stderr.matchAll(/The (earlier|new) output is whole in (.*)/g)];
  for (const [, which, places] of claims) {
    expect(
      named(places).some((path) => holds(path, which === "new" ? after : before)),
      stderr,
    ).toBe(true);
  }
  expect(claims.length > 0 || holds(out, before) || holds(out, after), stderr).toBe(true);
}

function checkGenerations(data, rows, { status }) {
  const names = readdirSync(join(data, "state/generations"));
  expect(names).toContain(status === 0 ? "000002" : names[0]);
  for (const name of names) {
    const folder = join(data, "state/generations", name);
    expect(rowsIn(folder)).toEqual(rows[Number(name) - 1]);
    expect(readdirSync(folder)).toEqual(expect.arrayContaining(["_SUCCESS", "_changes", "_manifest.json"]));
  }
}

function faultsOf(call) {
  if (!call.includes(" -mv ")) return ["fail", "stop"];
  // A state must be where renames are atomic.
  return ["fail", "stop", "late", "down", ...(call.includes("/state/") ? [] : ["half"])];
}

/** Runs a command's second use once for each call and each fault. Returns how often. */
export async function breakEachCall(hadoop, command, options = []) {
  const { args, rows } = COMMANDS[command];
  const data = scratch();
  const env = await startResidentShell(hadoop, data);
  const start = await prepare(hadoop, command, data, env);
  async function attempt(fault, at) {
    rmSync(data, { recursive: true });
    execFileSync("cp", ["-a", start, data]);
    const run = await runWithFault(hadoop, [...args, ...options], env, fault, at);
    try {
      (command === "refresh" ? checkGenerations : checkOutputs)(data, rows, run);
    } catch (error) {
      throw new Error(`${fault} at ${run.calls[at - 1]}:\n${run.stderr}`, { cause: error });
    }
    return run;
  }
  const { status, stderr, calls } = await attempt("", 0);
  expect(status, stderr).toBe(0);
  const cases = calls.flatMap((call, index) => faultsOf(call).map((fault) => [fault, index + 1]));
  for (const [fault, at] of cases) await attempt(fault, at);
  return cases.length;
}
