import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { localStore } from "../../../driver/storage/local";
import { drawId, isRunning, nameOwner } from "../../../driver/storage/owner";
import { openWorkFolder } from "../../../driver/storage/work-folder";
import { formatName } from "../../../driver/storage/work-names";
import { scratch } from "../../support/ccf";

const warn = (message) => expect.fail(message);
const context = { log: { notice() {}, warn, progress() {} }, signal: new AbortController().signal };
const open = (parent, more = {}) =>
  openWorkFolder({ store: localStore, parent, fingerprint: "a", resume: false, keep: false, ...more }, context);
const write = (text) => async (path) => {
  writeFileSync(path, text);
  return { path };
};
const [host, space, pid, start] = nameOwner().split("-");
const REUSED_ID = `${host}-${space}-${pid}-1`;
const FOREIGN = `00000000-00000000-${pid}-${start}`;
const onLinux = test.runIf(process.platform === "linux");

function plant(parent, owner, minutesAgo = 0) {
  const name = { state: "work", key: "1".repeat(16), id: drawId(12), owner };
  const path = join(parent, formatName(name));
  mkdirSync(path);
  writeFileSync(join(path, "heartbeat"), "");
  const time = Date.now() / 1000 - 60 * minutesAgo;
  utimesSync(join(path, "heartbeat"), time, time);
  return { path, tag: `ccf-${name.id}` };
}

async function leave(parent, fingerprint, texts = ["one"]) {
  const work = await open(parent, { fingerprint });
  for (const text of texts) await work.step("job", write(text));
  await work.close("resumable");
}

test("a folder is private, and goes when no resume needs it", async () => {
  const parent = scratch();
  for (const [outcome, fingerprint, steps] of [
    ["done", "a", 1],
    ["failed", "a", 1],
    ["resumable", "a", 0],
    ["resumable", undefined, 1],
  ]) {
    const work = await open(parent, { fingerprint });
    expect(statSync(work.path).mode & 0o777).toBe(0o700);
    if (steps > 0) await work.step("job", write("x"));
    await work.close(outcome);
    expect(readdirSync(parent)).toEqual([]);
  }
});

test("a resume replays finished steps with paths that work, and drops the unfinished one", async () => {
  const parent = scratch();
  const first = await open(parent);
  await first.step("job", write("one"));
  let unfinished = "";
  const crash = async (path) => {
    unfinished = (await write("half")(path)).path;
    throw new Error("crash");
  };
  await expect(first.step("job", crash)).rejects.toThrow("crash");
  await first.close("resumable");
  expect(readdirSync(join(parent, readdirSync(parent)[0]))).not.toContain(basename(unfinished));
  // As after SIGKILL.
  writeFileSync(join(parent, readdirSync(parent)[0], basename(unfinished)), "half");

  const second = await open(parent, { resume: true });
  expect(existsSync(join(second.path, basename(unfinished)))).toBe(false);
  expect(readFileSync((await second.step("job", write("again"))).path, "utf8")).toBe("one");
  const { path } = await second.step("job", write("two"));
  expect(basename(path)).not.toBe(basename(unfinished));
});

test("entries after a torn one are never replayed, even once it is written again", async () => {
  const parent = scratch();
  await leave(parent, "a", ["one", "two", "three"]);
  writeFileSync(join(parent, readdirSync(parent)[0], "journal/000001.json"), '\n{"name":"jo');
  const read = async (work, text) => readFileSync((await work.step("job", write(text))).path, "utf8");
  const second = await open(parent, { resume: true });
  expect([await read(second, "b"), await read(second, "b")]).toEqual(["one", "b"]);
  await second.close("resumable");
  const third = await open(parent, { resume: true });
  expect([await read(third, "c"), await read(third, "c"), await read(third, "c")]).toEqual(["one", "b", "c"]);
});

test("of two resumes at once, one gets the folder", async () => {
  const parent = scratch();
  await leave(parent, "a");
  const both = await Promise.all([1, 2].map(() => open(parent, { resume: true })));
  const results = await Promise.all(both.map((work) => work.step("job", write("fresh"))));
  expect(results.map(({ path }) => readFileSync(path, "utf8")).sort()).toEqual(["fresh", "one"]);
});

test("at most three folders wait for a resume, for a week, and one kept on request stays", async () => {
  const parent = scratch();
  await (await open(parent, { keep: true })).close("done");
  for (const fingerprint of "abcdef") await leave(parent, fingerprint);
  expect(readdirSync(parent)).toHaveLength(4);
  vi.spyOn(Date, "now").mockReturnValue(Date.now() + 8 * 86_400_000);
  onTestFinished(() => void vi.restoreAllMocks());
  await (await open(parent)).close("done");
  expect(readdirSync(parent)).toEqual([expect.stringMatching(/^ccf-kept-/)]);
});

onLinux("only dead runs' folders are swept, and their jobs are reported", async () => {
  const parent = scratch({ "ccf-work-mine/notes.txt": "", "ccf-resume-1": "" });
  const live = await open(parent);
  const dead = [plant(parent, REUSED_ID), plant(parent, FOREIGN, 45)];
  const stay = [plant(parent, FOREIGN, 5).path, plant(parent, nameOwner(), 9999).path, live.path];
  const otherUser = join(parent, basename(dead[0].path).replace(/^ccf-work-\w+/, "ccf-work-000000"));
  mkdirSync(otherUser);
  const tags = [];
  await (await open(parent, { onOrphan: async (tag) => void tags.push(tag) })).close("done");
  expect(tags.sort()).toEqual(dead.map(({ tag }) => tag).sort());
  const expected = [...[...stay, otherUser].map((path) => basename(path)), "ccf-work-mine", "ccf-resume-1"];
  expect(readdirSync(dirname(live.path)).sort()).toEqual(expected.sort());
});

onLinux("a zombie is dead", async () => {
  // The shell becomes a `sleep`, which never collects its child.
  const parent = spawn("sh", ["-c", "sleep 60 & echo $!; exec sleep 60"]);
  onTestFinished(() => void parent.kill());
  const child = Number(String((await once(parent.stdout, "data"))[0]));
  const owner = `${host}-${space}-${child}-${readFileSync(`/proc/${child}/stat`, "utf8").split(" ")[21]}`;
  expect(isRunning(owner)).toBe(true);
  await expect.poll(() => readFileSync(`/proc/${parent.pid}/comm`, "utf8")).toBe("sleep\n");
  process.kill(child, "SIGKILL");
  await expect.poll(() => isRunning(owner)).toBe(false);
  expect(existsSync(`/proc/${child}`)).toBe(true);
});
