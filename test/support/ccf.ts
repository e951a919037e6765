// Runs the built product as its users do.
import { spawn } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { onTestFinished } from "vitest";

export const ROOT = join(__dirname, "../..");
export const bundle = (name) => join(ROOT, "dist", `${name}.cjs`);

/** A folder that lasts for the test in hand, holding `files`. */
export function scratch(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), "ccf-test-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** Runs a program to its end. `stdout` is latin1, one character a byte; `started` is given the process. */
export function execute(command, args, { input = "", env = {}, cwd = undefined, started = undefined } = {}) {
  return new Promise((resolve, reject) => {
    const child = spawn(command, args, { cwd, env: { ...process.env, ...env } });
    const out = [];
    const err = [];
    child.stdout.on("data", (chunk) => out.push(chunk));
    child.stderr.on("data", (chunk) => err.push(chunk));
    child.stdin.on("error", () => {}).end(input);
    child.on("error", reject);
    child.on("close", (status, signal) =>
      resolve({ status, signal, stdout: Buffer.concat(out).toString("latin1"), stderr: Buffer.concat(err).toString() }),
    );
    started?.(child);
  });
}

/** CCF_TEST_NODE names a Node for the product that is too old for the test runner. */
export const ccf = (args, options) =>
  execute(process.env.CCF_TEST_NODE ?? process.execPath, [bundle("ccf"), ...args], options);

/** The sorted lines of a text. */
export const rowsOf = (text) => text.split("\n").slice(0, -1).sort();

/** The sorted rows of an output folder. */
export function rowsIn(folder) {
  const parts = readdirSync(folder).filter((name) => name.startsWith("part-"));
  return rowsOf(parts.map((name) => readFileSync(join(folder, name), "latin1")).join(""));
}

export const readJson = (...path) => JSON.parse(readFileSync(join(...path), "utf8"));

/** A text's UTF-8 bytes as latin1, the form in which tests hold IDs. */
export const utf8 = (text) => Buffer.from(text).toString("latin1");

/** Edges of latin1 IDs as a TAB-separated file. */
export const tsv = (edges) => Buffer.from(edges.map((ids) => `${ids.join("\t")}\n`).join(""), "latin1");
