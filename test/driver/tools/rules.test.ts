// `pairs`, `verify` and `explain` under the rules, against the model that the steps are held to.
import { join } from "node:path";
import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { explainLink } from "../../../driver/tools/explain/explain";
import { printPairs } from "../../../driver/tools/pairs";
import { verifyLabels } from "../../../driver/tools/verify/verify";
import { rowsOf, scratch } from "../../support/ccf";
import { componentsOf } from "../../support/oracle";
import { anyRuledEdges, anyRuledRecords } from "../../support/ruled-inputs";
import { context, pathsOfPairs } from "../../support/steps";

const printed = vi.hoisted(() => []);
vi.mock("../../../driver/base/stdout", async (original) => ({
  ...(await original()),
  writeStdout: async (text) => void printed.push(Buffer.from(text)),
  async printAll(pieces) {
    for await (const piece of pieces) printed.push(piece);
  },
}));

const numRuns = 40 * Number(process.env.CCF_TEST_RUNS ?? 1);

/** The three commands on some files, each of which gives its exit code, its rows and its last words. */
function openTools(files, given) {
  const cwd = scratch(files);
  const [inputs, options] = [[join(cwd, "input")], { ...given, ...pathsOfPairs(files, cwd), memory: 2 ** 28 }];
  async function outcomeOf(work) {
    const { exitCode = 0, message = "" } =
      (await work.catch((error) => (error.exitCode ? error : Promise.reject(error)))) ?? {};
    const text = Buffer.concat(printed.splice(0)).toString("latin1");
    return { exitCode, text: text.replaceAll(`${cwd}/`, ""), message: message.replaceAll(`${cwd}/`, "") };
  }
  function verify(rows) {
    const labels = join(scratch({ labels: Buffer.from(`node\tlabel\n${rows.join("\n")}\n`, "latin1") }), "labels");
    return outcomeOf(verifyLabels(inputs, { ...options, labels }, context));
  }
  const explain = (...ends) => outcomeOf(explainLink(ends, inputs, options, context));
  return { pairs: () => outcomeOf(printPairs(inputs, options, context)), verify, explain };
}

const normalize = (parts) => parts.map((part) => part.toSorted().join()).sort();

test.each([
  ["edges", anyRuledEdges],
  ["records", anyRuledRecords],
])("the tools cut the %s that the model cuts", (_, anyCase) =>
  fc.assert(
    fc.asyncProperty(anyCase, fc.nat(), fc.nat(), async ({ files, options, solve }, first, second) => {
      const tools = openTools(files, options);
      const expected = solve();
      const { exitCode, text } = await tools.pairs();
      expect(exitCode).toBe(expected ? 0 : 3);
      if (expected === undefined) return;
      expect(normalize(componentsOf(rowsOf(text).map((row) => row.split("\t"))))).toEqual(normalize(expected.parts));
      expect(await tools.verify(expected.rows)).toMatchObject({ exitCode: 0 });
      const [[a, labelOfA], [b, labelOfB]] = [first, second].map((at) =>
        expected.rows[at % expected.rows.length].split("\t"),
      );
      expect((await tools.explain(a, b)).exitCode).toBe(labelOfA === labelOfB ? 0 : 6);
      if (labelOfA === labelOfB) return;
      const moved = expected.rows.map((row) => (row.startsWith(`${a}\t`) ? `${a}\t${labelOfB}` : row));
      expect(await tools.verify(moved)).toMatchObject({ exitCode: 6 });
    }),
    { seed: 28, numRuns },
  ),
);

const PATH = { input: "l,r,p\n1,2,0.99\n2,3,0.7\n3,4,0.95\n4,5,0.8\n" };
const SCORED = { columns: "l,r", score: "p", minScore: 0.5 };
const PEOPLE = { input: "id,user,email,device\n1,u1,a@x,d1\n2,,a@x,d2\n3,u2,b@x,d2\n4,,c@x,d2\n5,,,d1\n" };
const BY_USER = { id: "id", linkOn: "email,device", atMostOne: "user" };
const labelled = (...labels) => labels.map((label, at) => `${at + 1}\t${label}`);

test.each([
  [
    "a broken rule",
    labelled(1, 1, 1, 1, 1),
    'broken rule: 1 label whose nodes break a rule\n  "1" has 5 nodes, against --split-above 3',
  ],
  ["a component that is not connected", labelled(1, 1, 3, 3, 1), "merge: 1 component"],
  [
    "a link that could be put back",
    labelled(1, 1, 3, 3, 5),
    'split: 1 edge between different labels\n  "4" (label "3")',
  ],
  ["a strong link that was cut for a weak one", labelled(1, 1, 1, 4, 4), '"3" (label "1") is linked to "4"'],
])("verify names %s", async (_, rows, fault) => {
  const { exitCode, text } = await openTools(PATH, { ...SCORED, splitAbove: 3 }).verify(rows);
  expect([exitCode, text]).toEqual([6, expect.stringContaining(fault)]);
});

test("explain says which edge a rule has cut, and why", async () => {
  expect(await openTools({ ...PATH, apart: "7 8\n1 5\n" }, SCORED).explain("1", "3")).toEqual({
    exitCode: 6,
    text: "1\t2\tinput:2\t0.99\tbridge\n2\t3\tinput:3\t0.7\tcut by --apart; weakest link; bridge\n",
    message:
      'no path: the rules part "1" and "3". --apart cut the link of "2" and "3" (input:3), as one component would have had "1" and "5" of apart:2.',
  });
});

test("explain says which value a rule has cut, and why", async () => {
  expect((await openTools(PEOPLE, BY_USER).explain("1", "3")).message).toBe(
    'no path: the rules part "1" and "3". --at-most-one user cut "device=d2" (input:3), as one component would have had the values "u1" and "u2".',
  );
});

test("explain shows a pair of --together among shared values", async () => {
  expect((await openTools({ ...PEOPLE, together: "4 5\n" }, BY_USER).explain("4", "1")).text.split("\n")).toEqual([
    "4\t5\ttogether:1\t\t--together; bridge",
    "5\tdevice=d1\tinput:6\t\tbridge; shared by 2 records",
    "device=d1\t1\tinput:2\t\tbridge",
    "",
  ]);
});
