// No message of detection quotes a cell of a column that is not read, and no refresh stores one.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ccf, scratch } from "../../support/ccf";
import { read } from "../../support/read";

const lines = (...rows) => `${rows.join("\n")}\n`;
const times = (count, row) => Array.from({ length: count }, (_, i) => row(i));
const FIRST_TWO = { columns: "1,2" };

/** All that reading tells the user. */
function messagesOf(content, options) {
  return read(content, options).then(
    ({ notices, warnings }) => `${notices}\n${warnings}`,
    ({ message }) => message,
  );
}

test.for([
  ["a first row of words", lines("ann,bo,Secret", "bo,cy,Secret"), FIRST_TWO, /the first row is taken as an edge/],
  ["a row taken as a header", lines("ann,bo,Secret", "1,2,x", "2,3,y"), FIRST_TWO, /line 1 is taken as a header/],
  ["a title", lines("Secret report,", ",", "1,2", "3,4"), {}, /line 1 is taken as a title/],
  ["a comment", lines("#Secret,x,y", "1,2", "3,4"), {}, /line 1 is taken as a comment/],
  ["a marked row", lines("//a b,c,Secret", "d,e,f", "e,g,h"), FIRST_TWO, /line 1 may be a comment/],
  ["a late header", "ann,bo,x\r\nsource,target,Secret\r\nzoe,ann,y\r\n", FIRST_TWO, /line 2 .*(header|names)/],
  ["a longer row", lines("src,dst,note", "1,2,x", "Secret,Secret,3,"), {}, /expected 3 columns, found 4/],
  ["stray quotes", lines("src,dst,note", '1,"2,Secret', '3,4",Secret'), {}, /quotes make one row/],
  [
    "a row among integers",
    lines(...times(9, (i) => `${i},${i + 1},x`), "ann,bo,Secret"),
    FIRST_TWO,
    /"ann,bo" is read/,
  ],
  ["other columns", lines(...times(9, (i) => `a${i},red,Secret${i},Secret${i + 1},x,y`)), {}, /--columns 3,4/],
  ["tuples", lines("(1,2,Secret)", "(2,3,Secret)"), {}, /a list of tuples/],
  ["no size line", lines("1 2 Secret"), { format: "mtx" }, /size line.* in line 1/],
  ["an unknown column", lines("ann,Secret,bo", "1,2,3", "4,5,6"), { columns: "id,email" }, /no such name/],
  ["--header on data", lines("7,Secret,a@b.c", "8,x,d@e.f"), { header: true, columns: "id,email" }, /no such name/],
  ["a lone object", lines('{"Secret":"a","Secret2":"b"}'), { columns: "l,r" }, /an unknown field, "l"/],
  [
    "a list",
    { "in/edges": "1,2\n", nodes: lines("a1;Secret", "b2;Secret") },
    { nodes: "nodes" },
    /columns between ";"/,
  ],
  [
    "two parts",
    { "in/1": lines("ann,bo,Secret"), "in/2": lines("ann,bo,Secret") },
    FIRST_TWO,
    /line 1 may be a row or the names/,
  ],
])("%s", async ([, content, options, expected]) => {
  const messages = await messagesOf(content, options);
  expect(messages).toMatch(expected);
  expect(messages).not.toContain("Secret");
});

test("the first row of labels with no header is not listed as their columns", async () => {
  const cwd = scratch({ edges: "1\t2\n", labels: "1,1,Secret\n2,1,Secret\n", named: "who,cluster,why\n1,1,x\n" });
  const verify = (labels) => ccf(["verify", "edges", "--labels", labels, "--label-columns", "id,group"], { cwd });
  const [headless, named] = await Promise.all([verify("labels"), verify("named")]);
  expect([headless.status, headless.stderr]).toEqual([2, expect.stringContaining("names no two columns.")]);
  expect(named.stderr).toContain('among "who", "cluster", "why"');
});

test("a generation holds nothing of the other columns", async () => {
  const cwd = scratch({ "in/1.csv": lines("ann,bo,Secret", "bo,cy,Secret") });
  expect((await ccf(["refresh", "in", "--state", "state", "--columns", "1,2"], { cwd })).status).toBe(0);
  for (const name of ["_manifest.json", "_summary.json"])
    expect(readFileSync(join(cwd, "state/current", name), "utf8")).not.toContain("Secret");
});
