// What other users can and cannot read of a state. test/yarn/access.test.ts has the same on HDFS.
import { execFileSync } from "node:child_process";
import { chmodSync, chownSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { accessOf, asStranger, HAS_ACLS, IS_ROOT, modeOf, STRANGER, setAcl } from "../support/access";
import { filesBelow, site, stoppedAt } from "../support/refresh";

const PRIVATE = ["_ccf/drafts", "_ccf/work", "_ccf/private", "generations/000001/_values"];

function records() {
  const place = site({ flags: ["--id", "id", "--link-on", "email", "--lasting-ids"] });
  const add = (id) => writeFileSync(join(place.input, `${id}.csv`), `id,email\n${id},hush@x.org\n`);
  chmodSync(place.root, 0o755);
  add(1);
  return { place, add };
}

test.runIf(IS_ROOT && HAS_ACLS)("even a default ACL gives another user only labels and status", async () => {
  const { place, add } = records();
  setAcl("-m", `d:u:${STRANGER}:rx`, place.root);
  const stranger = asStranger();
  /** Each file is tried by its name, as a folder that cannot be listed may still be entered. */
  const findLeaks = () => {
    const secret = readFileSync(place.secret, "utf8").trim();
    const paths = filesBelow(place.state).map((name) => join(place.state, name));
    return stranger.run("grep", ["-ls", "-e", "hush@", "-e", secret, ...paths]).stdout;
  };
  await place.refresh();
  add(2);
  const run = await stoppedAt("^writeFile .*_manifest", place.args("--algorithm", "ccf", "--keep-work"));
  const readStatus = () => JSON.parse(stranger.ccf(["status", "--state", place.state, "--json"]).stdout);
  expect([findLeaks(), readStatus().running]).toEqual(["", true]);
  expect((await run.end("SIGCONT")).status).toBe(0);
  expect((await place.attempt("--full", "--max-component-size", "1")).status).toBe(6);
  expect((await place.status()).lastFailure.message).toContain("hush@");
  expect(findLeaks()).toBe("");
  expect(readStatus()).toMatchObject({ generation: 2, damage: null, lastFailure: { exitCode: 6 } });
  for (const args of [
    ["lookup", "2", "--labels", place.state],
    ["report", place.state, "-o", "-"],
    ["run", place.current],
  ]) {
    expect(stranger.ccf(args), args[0]).toMatchObject({ status: 0, stdout: expect.stringContaining("2") });
  }
});

test("a state that lies open is closed by its next refresh, even one with nothing to do", async () => {
  const { place, add } = records();
  await place.refresh();
  add(2);
  await place.refresh();
  execFileSync("chmod", ["-R", "go+rX", place.state]);
  expect((await place.refresh()).refresh.mode).toBe("unchanged");
  expect(PRIVATE.map((name) => modeOf(place.state, name))).toEqual(PRIVATE.map(() => "700"));
  expect([modeOf(place.current, "_values"), modeOf(place.state, "_ccf")]).toEqual(["700", "711"]);
});

test.runIf(HAS_ACLS)("a generation has the access of the one before", async () => {
  const { place, add } = records();
  await place.refresh();
  setAcl("-R", "-m", "u:1001:rX,g::-,o::-", join(place.state, "generations/000001"));
  await place.refresh();
  const describe = () =>
    ["", ...readdirSync(place.current, { recursive: true })].map((name) => [name, accessOf(`${place.current}/`, name)]);
  const before = describe();
  add(2);
  await place.refresh();
  expect([place.generations().length, describe()]).toEqual([2, before]);
});

test.runIf(IS_ROOT)("a refresh by root leaves the state to its owner", async () => {
  const { place, add } = records();
  const owner = asStranger();
  chownSync(place.root, STRANGER, STRANGER);
  expect(owner.ccf(place.args()).status).toBe(0);
  // As a state of an earlier release has it.
  execFileSync("rm", ["-r", join(place.state, "_ccf/private"), join(place.state, "_ccf/work")]);
  add(2);
  expect((await place.attempt()).status).toBe(0);
  add(3);
  expect(owner.ccf(place.args("--algorithm", "ccf", "--keep", "1"))).toMatchObject({ status: 0, stderr: "" });
  expect(place.generations()).toEqual(["000003"]);
});
