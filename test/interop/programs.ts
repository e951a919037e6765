import { expect } from "vitest";
import { execute } from "../support/ccf";

/** Runs a program that must succeed, and returns its output. */
export async function succeed(command, args, options) {
  const { status, stdout, stderr } = await execute(command, args, options);
  expect(status, stderr).toBe(0);
  return Buffer.from(stdout, "latin1").toString();
}

export function python(args, cwd) {
  if (!process.env.CCF_TEST_PYTHON) throw new Error("Run this suite with npm run test:interop.");
  return succeed(process.env.CCF_TEST_PYTHON, args, { cwd, env: { SPARK_LOCAL_IP: "127.0.0.1" } });
}

/** IDs that programs like to rewrite or to run. */
export const TRICKY_IDS = [
  ...["=1+1", "+1-555-0100", "-2+3", "@SUM(1)", "007", "1234567890123456789", "-5", "1e5", "1.10", "3/4", "2024-01-02"],
  ...["TRUE", "#N/A", "NULL", "12:30", "50%", "$5", "'x", '"q"', '="a"&"b"', "a,b", "a;=1+1", "a\\", "café", "日本😀"],
  ...["node", "# x", "x".repeat(4096), `a${"é".repeat(300)}`, '"'.repeat(300)],
];
export const AS_IT_STANDS = [
  "--no-header",
  "--no-quotes",
  "--sep",
  "\\t",
  "--null",
  "",
  "--comment",
  "",
  "--accept",
  "markers,rewritten",
];
