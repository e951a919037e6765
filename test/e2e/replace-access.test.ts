// A replacement keeps the owner, group, mode and ACL of what it replaces. test/yarn/access.test.ts has the same on HDFS.
import { execFileSync } from "node:child_process";
import { chmodSync, chownSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { accessOf, asStranger, HAS_ACLS, IS_ROOT, modeOf, STRANGER, setAcl } from "../support/access";
import { ccf, rowsIn, scratch } from "../support/ccf";
import { stoppedAt } from "../support/refresh";

const RUN = ["run", "e.tsv", "-o", "out", "--overwrite", "--summary", "s.json", "--metrics", "m.prom"];
const COMMANDS = [RUN, ["report", "out", "-o", "r.html"], ["generate", "chain", "-o", "graph", "--overwrite"]];

async function runAll(cwd) {
  for (const args of COMMANDS) expect(await ccf(args, { cwd })).toMatchObject({ status: 0 });
}

const describeAll = (cwd, describe) =>
  Object.fromEntries(readdirSync(cwd, { recursive: true }).map((name) => [name, describe(cwd, name)]));

test("every output that was made private stays so", async () => {
  const cwd = scratch({ "e.tsv": "1\t2\n" });
  await runAll(cwd);
  execFileSync("chmod", ["-R", "go-rwx", cwd]);
  const before = describeAll(cwd, modeOf);
  expect(before).toMatchObject({ out: "700", "out/part-00000": "600", "r.html": "600" });
  await runAll(cwd);
  expect(describeAll(cwd, modeOf)).toEqual(before);
});

test.runIf(HAS_ACLS)("owners, groups and ACLs stay, and a default ACL that came later adds nothing", async () => {
  const cwd = scratch({ "e.tsv": "1\t2\n" });
  await runAll(cwd);
  if (IS_ROOT) execFileSync("chown", ["-R", `${STRANGER}:${STRANGER + 1}`, cwd]);
  setAcl("-R", "-m", "u:1001:rX,g::-,o::-", ...["out", "s.json", "r.html"].map((name) => join(cwd, name)));
  setAcl("-m", "d:u:1002:rx", join(cwd, "out"));
  setAcl("-m", "d:u:1003:rwx", cwd);
  const before = describeAll(cwd, accessOf);
  await runAll(cwd);
  expect(describeAll(cwd, accessOf)).toEqual(before);
});

test("parts with new names follow the first old part, and no old name is left", async () => {
  const cwd = scratch({ "e.tsv": "1\t2\n3\t4\n" });
  await ccf([...RUN, "--write-as", "csv"], { cwd });
  chmodSync(join(cwd, "out/part-00000.csv"), 0o640);
  await ccf([...RUN, "--algorithm", "ccf", "--reducers", "2"], { cwd });
  const parts = readdirSync(join(cwd, "out")).filter((name) => name.startsWith("part-"));
  expect(parts.map((name) => [name.includes("."), modeOf(cwd, "out", name)])).toEqual(parts.map(() => [false, "640"]));
  expect(rowsIn(join(cwd, "out"))).toEqual(["1\t1", "2\t1", "3\t3", "4\t3"]);
});

test("a file's draft is out of other users' reach", async () => {
  const cwd = scratch({ "e.tsv": "1\t2\n", "s.json": "" });
  const [input, summary, output] = ["e.tsv", "s.json", "out"].map((name) => join(cwd, name));
  const run = await stoppedAt("^writeFile .*s.json", ["run", input, "--summary", summary, "-o", output]);
  const drafts = readdirSync(cwd).filter((name) => name.endsWith(".tmp"));
  expect(drafts.map((name) => modeOf(cwd, name))).toEqual(["700"]);
  expect((await run.end("SIGCONT")).status).toBe(0);
});

test.runIf(IS_ROOT)("a group that cannot be kept does not pass its rights to another", async () => {
  const cwd = scratch({ "e.tsv": "1\t2\n", "s.json": "" });
  const summary = join(cwd, "s.json");
  for (const path of [cwd, summary]) chownSync(path, STRANGER, STRANGER + 1);
  chmodSync(summary, 0o640);
  expect(asStranger().ccf(["run", join(cwd, "e.tsv"), "--summary", summary])).toMatchObject({ status: 0 });
  expect([modeOf(summary), statSync(summary).gid]).toEqual(["600", STRANGER]);
});
