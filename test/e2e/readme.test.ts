// The commands that the README shows, as they stand there. Those for a cluster run in test/hadoop/docs.test.ts.
import { cpSync, existsSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { bundle, execute, ROOT, rowsOf, scratch } from "../support/ccf";
import { expectedRows } from "../support/oracle";
import { blocksOf } from "../support/pages";

const [setUp, , byHand, cron, ...others] = blocksOf("README.md");
const customers = rowsOf(readFileSync(join(ROOT, "examples/customers.tsv"), "latin1"))
  .filter((row) => row !== "source\ttarget")
  .map((row) => row.split("\t"));

async function paste(block, cwd) {
  const bin = scratch();
  symlinkSync(bundle("ccf"), join(bin, "ccf"));
  const result = await execute("sh", ["-ec", block], { cwd, env: { PATH: `${bin}:${process.env.PATH}` } });
  expect(result.status, result.stderr).toBe(0);
  return result;
}

test("no block of commands is left out", () => expect(others).toEqual([]));

test("npm start prints the example's rows and nothing else", async () => {
  expect(rowsOf((await paste(setUp.split("\n")[0], ROOT)).stdout)).toEqual(expectedRows(customers));
});

test("npm start takes a file relative to where it was typed", async () => {
  const cwd = scratch({ "edges.csv": "3,2\n2,1\n" });
  const { stdout } = await execute("npm", ["--prefix", ROOT, "start", "--", "run", "edges.csv"], { cwd });
  expect(rowsOf(stdout)).toEqual(["1\t1", "2\t1", "3\t1"]);
});

test("the bundled tables give the clusters that are shown", async () => {
  const [, command, shown] = /^\$ (.*?[^\\])\n(.*)/s.exec(blocksOf("README.md", "console")[0]);
  expect((await paste(command, ROOT)).stdout).toBe(shown.replace(/ +/g, "\t"));
});

test("the pipeline by hand is the paper's first iteration", async () => {
  const { stdout, stderr } = await paste(byHand, ROOT);
  expect(rowsOf(stdout)).toEqual(["B\tA", "C\tA", "D\tA", "D\tB", "E\tA", "E\tB", "G\tF", "H\tF"]);
  expect(stderr).toContain("reporter:counter:CCF,NewPair,3\n");
});

test("the refresh publishes the example's rows", async () => {
  const cwd = scratch();
  cpSync(join(ROOT, "examples"), join(cwd, "examples"), { recursive: true });
  const { stdout } = await paste(cron, cwd);
  expect(rowsOf(stdout).filter((row) => row.includes("\t"))).toEqual(expectedRows(customers));
});

test("every link between pages leads to a file, and to a heading in it", () => {
  const anchorOf = (heading) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .trim()
      .replaceAll(" ", "-");
  const broken = [];
  for (const page of ["README.md", ...readdirSync(join(ROOT, "docs")).map((name) => `docs/${name}`)]) {
    if (!page.endsWith(".md")) continue;
    for (const [link, file, anchor] of readFileSync(join(ROOT, page), "utf8").matchAll(
      /\]\(([^):#]*)(?:#([^)]*))?\)/g,
    )) {
      const target = file ? join(ROOT, dirname(page), file) : join(ROOT, page);
      const headings = () =>
        readFileSync(target, "utf8")
          .match(/^#+ .*/gm)
          .map(anchorOf);
      if (!existsSync(target) || (anchor && !headings().includes(anchor))) broken.push(`${page}: ${link}`);
    }
  }
  expect(broken).toEqual([]);
});
