// Whenever a refresh or --overwrite replaces what a command reads, the command sees one whole generation or says so.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { ccf, rowsOf, scratch, tsv } from "../../support/ccf";
import { runInterrupted } from "../../support/interrupted-reads";
import { expectedRows } from "../../support/oracle";
import { summaryOf } from "../../support/summaries";

// The two generations have the same nodes, and a mixture of their parts gives the answer of neither.
const OLD = Array.from({ length: 12 }, (_, i) => [`${10 + i}`, `${30 + i}`]);
const NEW = [...OLD, ...OLD.slice(1).map(([node]) => ["10", node])];
const CLEAR = /while ccf was reading|since they were listed|no such file or folder|no file matches|does not exist/;

const root = fs.mkdtempSync(join(tmpdir(), "ccf-test-"));
const at = (...names) => join(root, ...names);
afterAll(() => fs.rmSync(root, { recursive: true }));

/** Returns their sizes, by name. */
function writeParts(name, rows, parts) {
  const sizes = {};
  for (let part = 0; part < parts; part++) {
    const own = rows.filter((_, i) => i % parts === part);
    const text = `${own.join("\n")}\n`;
    fs.writeFileSync(at(name, `part-0000${part}`), text);
    sizes[`part-0000${part}`] = text.length;
  }
  return sizes;
}

function writeOutput(name, edges, parts) {
  const rows = expectedRows(edges);
  const summary = summaryOf({ nodes: rows.length, edges: edges.length });
  fs.mkdirSync(at(name), { recursive: true });
  writeParts(name, rows, parts);
  fs.writeFileSync(at(name, "_summary.json"), JSON.stringify(summary));
  fs.writeFileSync(at(name, "_SUCCESS"), "");
}

beforeAll(async () => {
  for (const [name, edges, parts] of [
    ["old", OLD, 2],
    ["new", NEW, 3],
  ]) {
    fs.writeFileSync(at(`${name}.tsv`), tsv(edges));
    const args = ["refresh", `${name}.tsv`, "--state", "live/state"];
    expect((await ccf(args, { cwd: root })).status).toBe(0);
    // So few rows are written as one part.
    const sizes = writeParts("live/state/current", expectedRows(edges), parts);
    const manifest = at("live/state/current/_manifest.json");
    fs.writeFileSync(manifest, JSON.stringify({ ...JSON.parse(fs.readFileSync(manifest)), parts: sizes }));
  }
  writeOutput("live/out", OLD, 2);
  writeOutput("spare/out", NEW, 3);
  fs.renameSync(at("live/state/generations/000002"), at("spare/000002"));
  fs.renameSync(at("live/state/current"), at("spare/current"));
  fs.symlinkSync("generations/000001", at("live/state/current"));
}, 60_000);

// Each is a list of renames, as the product makes them.
const PUBLISH = [
  ["spare/000002", "live/state/generations/000002"],
  ["live/state/current", "spare/link"],
  ["spare/current", "live/state/current"],
];
const PRUNE = [...PUBLISH, ["live/state/generations/000001", "spare/000001"]];
const SET_ASIDE = [["live/out", "spare/aside"]];
const OVERWRITE = [...SET_ASIDE, ["spare/out", "live/out"]];

/** The results of a command when the renames come before each of its looks at the files in turn. */
async function interruptEverywhere(args, renames) {
  const rename = () => {
    for (const [from, to] of renames) fs.renameSync(at(from), at(to));
  };
  const results = [];
  for (let call = 1; ; call++) {
    const result = await runInterrupted(args, at("live"), call, rename);
    if (result.calls < call) return { results, undisturbed: result };
    for (const [from, to] of renames.toReversed()) fs.renameSync(at(to), at(from));
    results.push(result);
  }
}

const labelsOfPairs = (stdout) => expectedRows(rowsOf(stdout).map((row) => row.split("\t")));
const eitherOf = (answer) => [OLD, NEW].map(answer);
const membersOf = (edges) => expectedRows(edges).filter((row) => row.endsWith("\t10"));
const nodesOf = (edges) => expectedRows([["x", "y"], ...edges.flat().map((id) => [id, id])]);

/** For each: the arguments for some paths, what is made of a result with exit 0, and the answers that are right. */
const READERS = {
  run: [(paths) => ["run", ...paths, "--memory", "100M"], rowsOf, eitherOf((edges) => expectedRows(edges))],
  pairs: [(paths) => ["pairs", ...paths], labelsOfPairs, eitherOf((edges) => expectedRows(edges))],
  "--nodes": [([path]) => ["pairs", at("xy.tsv"), "--nodes", path], labelsOfPairs, eitherOf(nodesOf)],
  "--exclude": [([path]) => ["pairs", at("old.tsv"), "--exclude", path], rowsOf, [[]]],
  lookup: [([path]) => ["lookup", "10", "--members", "--labels", path], rowsOf, eitherOf(membersOf)],
  report: [([path]) => ["report", path, "-o", "-"], (page) => page.includes("</html>"), [true]],
  status: [([path]) => ["status", "--state", path, "--json"], (text) => JSON.parse(text).damage, [null]],
};

describe.for([
  ["a refresh", PUBLISH, ["state/current"], ["run", "--nodes", "lookup", "report"], true],
  ["a refresh", PUBLISH, ["state/current/part-*"], ["pairs", "lookup"], true],
  ["a refresh", PUBLISH, ["state/current/part-00000", "state/current/part-00001"], ["pairs"]],
  ["--keep 1", PRUNE, ["state"], ["lookup", "report", "status"]],
  ["--keep 1", PRUNE, ["state/current"], ["pairs", "--exclude", "lookup", "report"]],
  ["--overwrite", OVERWRITE, ["out"], ["run", "--nodes", "--exclude", "lookup", "report"]],
  ["--overwrite", OVERWRITE, ["out/part-*"], ["pairs", "lookup"]],
  ["--overwrite", OVERWRITE, ["out/part-00000", "out/part-00001"], ["pairs"]],
  ["the first half of --overwrite", SET_ASIDE, ["out"], ["pairs", "lookup", "report"]],
])("during %s", ([, renames, paths, readers, neverFails]) => {
  test.for(readers)(`%s reads ${paths.join(" ")} whole, or fails clearly`, async (reader) => {
    fs.writeFileSync(at("xy.tsv"), "x\ty\n");
    const [argsOf, answerOf, answers] = READERS[reader];
    const { results, undisturbed } = await interruptEverywhere(argsOf(paths.map((path) => at("live", path))), renames);
    expect(undisturbed.message).toBe("");
    expect(results.length).toBeGreaterThan(2);
    for (const { status, stdout, message } of [undisturbed, ...results]) {
      if (status === 0) expect(answers).toContainEqual(answerOf(stdout));
      else expect(message).toMatch(neverFails ? /^$/ : CLEAR);
    }
  });
});

test.for([
  ["state", PRUNE],
  ["state/current", PUBLISH],
  ["out", OVERWRITE],
])("verify judges the labels of one generation of %s", async ([path, renames]) => {
  const { results } = await interruptEverywhere(["verify", at("old.tsv"), "--labels", at("live", path)], renames);
  const [ofNew] = results;
  expect([ofNew.status, ofNew.stdout]).toEqual([6, expect.stringMatching(/^merge: 11 /)]);
  for (const { status, stdout, message } of results) {
    if (status === 6) expect(stdout).toBe(ofNew.stdout);
    else if (status !== 0) expect(message).toMatch(CLEAR);
  }
});

describe.for(["tsv", "parquet"])("a file of %s", (form) => {
  test.for([
    ["cut", (path) => fs.truncateSync(path, 30)],
    ["added to", (path) => fs.appendFileSync(path, "10\t1")],
    ["removed", (path) => fs.rmSync(path)],
    ["rewritten", (path) => fs.copyFileSync(`${path}.other`, path)],
    ["replaced", (path) => fs.renameSync(`${path}.other`, path)],
  ])("that is %s is read as it was or as it is, or the command fails", async ([, change]) => {
    const path = join(scratch(), "edges");
    const contents = [];
    for (const name of ["old.tsv", "new.tsv"])
      contents.push((await runInterrupted(["run", at(name), "--write-as", form], "none", 0)).stdout);
    const attempt = (call) => {
      fs.writeFileSync(path, contents[0], "latin1");
      // Both may have one size, and the clock of a file system moves only every few milliseconds.
      fs.utimesSync(path, 1e9, 1e9);
      fs.writeFileSync(`${path}.other`, contents[1], "latin1");
      return runInterrupted(["pairs", path], path, call, () => change(path));
    };
    const [before, after] = [await attempt(0), await attempt(1)];
    const messages = [];
    for (let call = 2; call <= before.calls; call++) {
      const { status, stdout, message } = await attempt(call);
      if (status === 0) expect([before.stdout, after.stdout]).toContain(stdout);
      messages.push(message);
    }
    expect(messages.join()).toContain("edges was changed, replaced or removed while ccf was reading");
    expect(messages.join()).not.toMatch(/ENOENT|unexpected/);
  });
});

test("a file that was empty when it was listed is not left out once it has rows", async () => {
  const folder = scratch({ "a.tsv": "1\t2\n", "b.tsv": "" });
  const { calls } = await runInterrupted(["pairs", folder], join(folder, "a.tsv"), 0);
  const fill = () => fs.writeFileSync(join(folder, "b.tsv"), "2\t3\n");
  const { status, message } = await runInterrupted(["pairs", folder], join(folder, "a.tsv"), calls, fill);
  expect([status, message]).toEqual([1, expect.stringContaining("b.tsv was changed")]);
});

test("a state is refused as an input, since its generations would be mixed, and the remedy works", async () => {
  const state = join(scratch(), "state");
  execFileSync("cp", ["-a", at("live/state"), state]);
  expect(await ccf(["run", state])).toMatchObject({ status: 3, stderr: expect.stringContaining("its link current") });
  expect(rowsOf((await ccf(["run", "state/current"], { cwd: join(state, "..") })).stdout)).toEqual(expectedRows(OLD));
});
