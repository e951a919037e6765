// The rules through the command and the library. test/lib/features/rules.test.ts holds their results to a model.
import { cpSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { run } from "../../driver/library/run";
import { bundle, ccf, execute, ROOT, readJson, rowsIn, scratch } from "../support/ccf";
import { blocksOf } from "../support/pages";

const PATH = "l,r,p\n1,2,0.99\n2,3,0.7\n3,4,0.95\n4,5,0.8\n";
const SCORED = { columns: "l,r", score: "p", minScore: 0.5 };
const PEOPLE = "id,source,user,email\n1,crm,u1,a@x\n2,shop,,a@x\n3,shop,u2,b@x\n4,crm,u3,b@x\n5,crm,,c@x\n6,crm,,c@x\n";
const BY_EMAIL = { id: "id", linkOn: "email" };

/** The library's `run` on the file `in`. Returns the labels in the order of their nodes, and the summary. */
async function label(files, options) {
  const cwd = scratch(files);
  const paths = ["apart", "together", "exclude"].filter((name) => name in files).map((name) => [name, join(cwd, name)]);
  const output = join(cwd, "out");
  const summary = await run({ inputs: [join(cwd, "in")], output, ...options, ...Object.fromEntries(paths) });
  const labels = rowsIn(output).map((row) => row.split("\t")[1]);
  return { labels: labels.join(" "), summary, output };
}

test("the manual's way from tables to people prints what the manual shows", async () => {
  const cwd = scratch();
  cpSync(join(ROOT, "examples"), join(cwd, "examples"), { recursive: true });
  symlinkSync(bundle("ccf"), join(cwd, "ccf"));
  const page = readFileSync(join(ROOT, "docs/rules.md"), "utf8");
  const squeeze = (text) => text.replace(/\s+/g, " ").trim();
  const script = `${blocksOf("docs/rules.md").join("")}ccf report people -o people.html`;
  const env = { PATH: `${cwd}:${process.env.PATH}` };
  const { status, stdout, stderr } = await execute("sh", ["-ec", script], { cwd, env });
  expect(status, stderr).toBe(0);
  for (const block of blocksOf("docs/rules.md")) {
    const [, shown] = /^```\n```text\n(.*?)```/s.exec(page.slice(page.indexOf(block) + block.length));
    expect(squeeze(stdout + stderr)).toContain(squeeze(shown.replace(/[\d.]+ s\n$/, "")));
  }
  expect(readFileSync(join(cwd, "people.html"), "utf8")).toMatch(/Cuts by rule.*user_id.*Worth a look.*crm:1/s);
});

test("a refresh follows the files of pairs, and entities split and merge", async () => {
  const cwd = scratch({ "in/0.csv": PATH, "apart.txt": "", "together.txt": "" });
  async function refresh(name, content) {
    writeFileSync(join(cwd, name), content);
    const rules = ["--apart", "apart.txt", "--together", "together.txt", "--details"];
    const flags = ["--columns", "l,r", "--score", "p", "--min-score", "0.5", "--state", "state", "--lasting-ids"];
    const { status, stderr } = await ccf(["refresh", "in", ...flags, ...rules], { cwd });
    expect(status, stderr).toBe(0);
    const labels = rowsIn(join(cwd, "state/current")).map((row) => row.split("\t")[1]);
    const { entities } = readJson(cwd, "state/current/_summary.json").refresh;
    return { labels: labels.join(" "), cuts: rowsIn(join(cwd, "state/current/_cuts")), ...entities };
  }
  expect(await refresh("apart.txt", "")).toMatchObject({ labels: "1 1 1 1 1", cuts: [] });
  expect(await refresh("apart.txt", "1 5\n")).toMatchObject({
    labels: "1 1 3 3 3",
    cuts: ["apart\t2\t3\t0.7"],
    split: 1,
  });
  expect(await refresh("in/1.csv", "l,r,p\n2,3,0.98\n")).toMatchObject({
    labels: "1 1 1 1 5",
    cuts: ["apart\t4\t5\t0.8"],
  });
  expect(await refresh("together.txt", "5 6\n")).toMatchObject({ labels: "1 1 1 1 5 5" });
  expect(await refresh("apart.txt", "")).toMatchObject({ labels: "1 1 1 1 1 1", merged: 1 });
});

test("an output with details can be replaced, also by one with no rows", async () => {
  const { output } = await label({ in: PATH }, { ...SCORED, splitAbove: 3, details: true });
  expect(rowsIn(join(output, "_components"))).toEqual(["1\t2\t1\t0.99\t1", "3\t3\t2\t0.8\t1"]);
  const inputs = [join(scratch({ in: "" }), "in")];
  await run({ inputs, output, atMostOne: "crm", splitAbove: 3, details: true, overwrite: true, accept: ["loss"] });
  expect(["", "_cuts", "_components"].flatMap((table) => rowsIn(join(output, table)))).toEqual([]);
});

test("scores that differ only in their last digit are told apart", async () => {
  const files = { in: "l,r,p\n1,2,0.91234567890123450\n2,3,0.91234567890123461\n" };
  expect((await label(files, { ...SCORED, splitAbove: 2 })).labels).toBe("1 2 2");
});

test("an excluded ID is not brought back by --together", async () => {
  const files = { in: PATH, together: "1 3\n5 9\n", exclude: "3\n" };
  expect((await label(files, SCORED)).labels).toBe("1 1 4 4 4");
});

test("a column that only a rule reads adds no edges, and its cuts are counted by name", async () => {
  const { labels, summary } = await label({ in: PEOPLE }, { ...BY_EMAIL, atMostOne: "user", splitAbove: 9 });
  expect(labels).toBe("1 1 3 4 5 5");
  const cuts = [
    { rule: "at-most-one", name: "user", links: 1 },
    { rule: "split-above", links: 0 },
  ];
  expect(summary).toMatchObject({ edges: 6, cuts });
});

test("where a column has the kinds, a name may be a kind or a column", async () => {
  const { labels } = await label({ in: PEOPLE }, { ...BY_EMAIL, kinds: "@source", atMostOne: "crm,user" });
  expect(labels).toBe("crm:1 crm:4 crm:5 crm:6 crm:1 shop:3");
});

test.for([
  ["numbers", "v", ["9", "10", "N/A"], 2],
  ["the least", "v:min", ["", "0.000000", "1"], 2],
  ["integers that no double holds", "v", ["9007199254740992", "9007199254740993", "1"], 2],
  ["instants", "v", ["2024-05-01T12:00:00+02:00", "2024-05-01 10:30:00Z", "1 May 2024"], 2],
  ["fractions of a second", "v", ["2024-05-01T12:00:00.09", "2024-05-01T12:00:00", "2024-05-01T12:00:00.1"], 3],
  ["days before months", "v:dmy", ["04/03/1970", "03/04/1970", "1970-03-31"], 2],
  ["text", "v", ["b", "ab", "b"], 1],
])("--label-by compares %s", async ([, labelBy, values, best]) => {
  const rows = values.map((value, at) => `${at + 1},a@x,${value}\n`);
  expect((await label({ in: `id,email,v\n${rows.join("")}` }, { ...BY_EMAIL, labelBy })).labels).toBe(
    `${best} ${best} ${best}`,
  );
});

test.for([
  ["a column that no file has", { in: PEOPLE }, { ...BY_EMAIL, atMostOne: "usr" }, 2, /"usr".*Correct --at-most-one/],
  [
    "a name that is neither kind nor column",
    { in: PEOPLE },
    { ...BY_EMAIL, kinds: "@source", atMostOne: "crn" },
    2,
    /kind "crn"/,
  ],
  ["a kind that --kinds lacks", { in: PATH }, { ...SCORED, kinds: "a,b", atMostOne: "c" }, 2, /not one of --kinds/],
  ["a column of edges", { in: PATH }, { ...SCORED, atMostOne: "l" }, 2, /a column needs --id and --link-on/],
  ["cliques", { in: "1 2 3\n" }, { format: "cliques", splitAbove: 2 }, 2, /--format cliques has none/],
  ["--label-by for edges", { in: PATH }, { ...SCORED, labelBy: "p" }, 2, /needs --id and --link-on/],
  [
    "dates in no known order",
    { in: "id,email,v\n1,a@x,04/03/1970\n" },
    { ...BY_EMAIL, labelBy: "v" },
    3,
    /:dmy or :mdy/,
  ],
  ["a pair without kinds", { in: PATH, apart: "a:1 b:2\n1 2\n" }, { ...SCORED, kinds: "a,b" }, 3, /apart:2: .*KIND:ID/],
  ["an ID apart from itself", { in: PATH, apart: "1 2\n3 3\n" }, SCORED, 3, /apart:2: "3"/],
  [
    "under --strict, an --apart that names no node",
    { in: PATH, apart: "01 05\n" },
    { ...SCORED, strict: true },
    3,
    /no ID of --apart/,
  ],
  [
    "a contradiction",
    { in: PATH, apart: "7 8\n1 3\n", together: "1 2\n2 3\n" },
    SCORED,
    3,
    /together: .*apart:2 keeps/,
  ],
  [
    "two users together",
    { in: PEOPLE, together: "1 3\n" },
    { ...BY_EMAIL, atMostOne: "user" },
    3,
    /two values of user/,
  ],
])("%s is refused", ([, files, options, exitCode, message]) =>
  expect(label(files, options)).rejects.toMatchObject({ exitCode, message: expect.stringMatching(message) }),
);
