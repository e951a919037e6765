// The files that ship for schedulers, run as those run them, and a state that an earlier version wrote.
import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { shellWords } from "../../driver/base/shell";
import { bundle, ccf, execute, ROOT, readJson, rowsOf, scratch } from "../support/ccf";
import { blocksOf } from "../support/pages";
import { filesBelow, linesIn, site } from "../support/refresh";

const SCHEDULERS = {
  crontab: (text) => [...text.match(/^[A-Z_]+=.*/gm), "/bin/sh", "-c", /^(?:[\d*]+ ){5}(.*)/m.exec(text)[1]],
  "ccf-refresh.service": (text) => [
    ...text.match(/(?<=^Environment=).*/gm),
    .../^ExecStart=(.*)/m.exec(text)[1].split(" "),
  ],
};

test.each(Object.keys(SCHEDULERS))("%s works in a bare environment, in silence", async (name) => {
  const place = site({ state: "labels" });
  const bin = join(place.root, "bin");
  mkdirSync(bin);
  symlinkSync(process.execPath, join(bin, "node"));
  symlinkSync(bundle("ccf"), join(bin, "ccf"));
  const text = readFileSync(join(ROOT, "hadoop-conf", name), "utf8")
    .replace(/\/(srv|var\/lib)\/ccf/g, place.root)
    .replace("/usr/local/bin", bin);
  let rows = [];
  // The second run starts tasks and `sort`, which must be found too.
  for (const [batch, flags] of ["", "--algorithm ccf --reducers 1 "].entries()) {
    place.put(`${batch}.tsv`, [[5 - batch, 6]]);
    const command = SCHEDULERS[name](text.replace("--metrics", `${flags}--metrics`));
    expect(await execute("env", ["-i", ...command], { cwd: "/" })).toMatchObject({ status: 0, stdout: "", stderr: "" });
    rows = place.expectFresh(rows);
  }
  expect(linesIn(join(place.root, "metrics/ccf.prom"))).toContain('ccf_generation{graph="customers"} 2');
});

test.runIf(spawnSync("sqlite3", [":memory:", "SELECT '[1]' ->> 0"]).status === 0)(
  "the manual's commands keep a database in step, through merges and splits",
  async () => {
    const place = site({ state: "labels" });
    const bin = join(place.root, "bin");
    mkdirSync(bin);
    symlinkSync(bundle("ccf"), join(bin, "ccf"));
    const env = { PATH: `${bin}:${process.env.PATH}` };
    const paste = (block) => execute("sh", ["-c", block.replace(/\/(srv|var\/lib)\/ccf/g, place.root)], { env });
    const query = async (sql) => rowsOf((await execute("sqlite3", ["-tabs", join(place.root, "crm.db"), sql])).stdout);
    const [create, apply] = blocksOf("docs/cron.md").filter((block) => block.includes("sqlite3"));
    const ok = { status: 0, stdout: "", stderr: "" };
    const write = (text) => writeFileSync(join(place.input, "a.csv"), `source,target\n${text.replaceAll(" ", "\n")}\n`);
    expect(await paste(create)).toMatchObject(ok);
    write('a,b b,c c,d e,f g,h h,007 x,y """q",a');
    expect(await paste(apply)).toMatchObject(ok);
    await query(`UPDATE customers SET owner = (SELECT max(node) FROM members WHERE entity = customers.entity);
      INSERT INTO orders SELECT unicode(node), entity FROM members WHERE node IN ('d', 'e', 'x')`);

    // Two generations at once: d splits off, e merges into g's entity, and x retires.
    write('a,b b,c d,n e,f g,h h,007 x,y """q",a');
    await place.refresh();
    write('a,b b,c d,n e,f g,h h,007 f,g """q",a');
    for (let run = 0; run < 2; run++) expect(await paste(apply)).toMatchObject(ok);
    expect(await query("SELECT * FROM members")).toEqual(place.rows().map((row) => row.replace(/\t.*\t/, "\t")));
    const label = "(SELECT min(node) FROM members WHERE entity = t.entity)";
    expect(await query(`SELECT ${label}, owner FROM customers t`)).toEqual(['"q\td', "007\th", "d\td"]);
    expect(await query(`SELECT char(id), ${label} FROM orders t`)).toEqual(['d\t"q', "e\t007", "x\t"]);
    const former = "SELECT event, owner, (SELECT char(id) FROM orders WHERE entity = t.entity) FROM former_customers t";
    expect(await query(former)).toEqual(["merged\tf\t", "retired\ty\tx"]);

    for (let run = 0; run < 2; run++) await place.refresh("--full", "--keep", "1");
    expect(await paste(apply)).toMatchObject({ stderr: expect.stringContaining("a generation is missing") });
    expect(await query("SELECT * FROM applied")).toEqual(["3"]);
  },
);

test("the manual's commands migrate, correct a record, follow a steward and erase a person", async () => {
  const [cwd, bin] = [scratch(), scratch()];
  symlinkSync(bundle("ccf"), join(bin, "ccf"));
  const blocks = blocksOf("docs/cron.md").filter((block) => /^(nightly|ccf export)/m.test(block));
  // A failure's message, which quotes him, is kept in the state until the next success.
  const failure = `echo 'c3,bo@example.com,,extra' > people/bad.csv; ! nightly 2>/dev/null; rm people/bad.csv\n`;
  const script = [...blocks.slice(0, -1), failure, blocks.at(-1)].join("");
  const result = await execute("sh", ["-ec", script], { cwd, env: { PATH: `${bin}:${process.env.PATH}` } });
  expect(result.status, result.stderr).toBe(0);
  const cellsOf = (rows) =>
    rows
      .map((row) =>
        row
          .trim()
          .replace(/\s+/g, " ")
          .replace(/e00003\w{18}/, "new"),
      )
      .sort();
  const shown = blocks.flatMap((block) => Array.from(block.matchAll(/^# (.*)/gm), ([, row]) => row));
  expect(cellsOf(rowsOf(result.stdout))).toEqual(cellsOf(shown));
  const state = join(cwd, "customers");
  // A random entity or secret may hold the two characters of his ID.
  const hasTrace = (name) => /\bc3\b|bo@example/.test(readFileSync(join(state, name), "latin1"));
  expect(filesBelow(state).filter(hasTrace)).toEqual([]);
});

test.runIf(process.platform === "linux" && existsSync("/usr/bin/script"))(
  "on a terminal, a refresh says what it does",
  async () => {
    const place = site();
    place.put("a.tsv", [[1, 2]]);
    const command = shellWords([process.execPath, bundle("ccf"), ...place.args()]);
    const { stdout } = await execute("script", ["-qec", command, "/dev/null"]);
    expect(stdout).toMatch(/recomputing all: there is no generation yet.*generation 1: 2 nodes/s);
  },
);

/** Never regenerate the fixture: users hold states like it. A new format gets a new one. */
function openFixture(format = 1, state = "state") {
  const place = site({ state });
  cpSync(join(ROOT, `test/fixtures/state-${format}`), place.root, { recursive: true, verbatimSymlinks: true });
  return place;
}

test("a state of format 1 opens as it is, and its labels, history and numbering go on", async () => {
  const place = openFixture();
  expect(await place.status()).toMatchObject({
    generation: 2,
    nodes: 7,
    changes: { added: 3, removed: 0, relabelled: 0 },
    damage: null,
    lastRunAt: expect.any(String),
    lastFailure: null,
  });
  const rows = place.rows();
  expect(rows).toEqual(["1\t1", "2\t1", "3\t1", "5\t5", "6\t5", "ann\tann", "bob\tann"]);
  place.put("other.tsv", [[3, 5]]);
  expect((await place.refresh("--keep", "2")).refresh.reason).toMatch(/1.tsv is no longer among/);
  place.expectFresh(rows);
  expect(readJson(place.current, "_manifest.json").history.map((entry) => entry.nodes)).toEqual([4, 7, 2]);
  expect(place.generations()).toEqual(["000002", "000003"]);
});

test.each([5, "next"])("format %j is refused, even with --full", async (formatVersion) => {
  const place = openFixture();
  place.put("a.tsv", [[1, 2]]);
  writeFileSync(join(place.current, "_manifest.json"), JSON.stringify({ formatVersion }));
  for (const args of [place.args("--full", "--keep", "1"), ["status", "--state", place.state]]) {
    expect(await ccf(args)).toMatchObject({ status: 2, stderr: expect.stringMatching(/later version.*Upgrade/) });
  }
  expect(place.generations()).toEqual(["000001", "000002"]);
});

/** A checkout gives a fixture's input other paths and times. This puts files in their place that pass for them. */
function standInForInput(place, contents, ending = ".tsv") {
  const manifest = readJson(place.current, "_manifest.json");
  for (const [index, file] of manifest.inputs.entries()) {
    const path = join(place.input, index + ending);
    place.put(index + ending, contents[index]);
    const { size, mtimeMs, ctimeMs } = statSync(path);
    Object.assign(file, { path, bytes: size, modified: mtimeMs, changed: ctimeMs });
  }
  writeFileSync(join(place.current, "_manifest.json"), JSON.stringify(manifest));
}

test("a state of format 1, whose damage no checksum shows, is recomputed once and then built on", async () => {
  const place = openFixture();
  const edges = "1,2 2,3 5,6 ann,bob".split(" ").map((edge) => edge.split(","));
  standInForInput(place, [edges.slice(0, 3), edges.slice(3)]);
  const part = join(place.current, "part-00000");
  writeFileSync(part, readFileSync(part, "utf8").replace("3\t1", "3\t5"));
  expect((await place.refresh()).refresh.mode).toBe("unchanged");
  for (const [node, mode] of ["full", "incremental"].entries()) {
    const rows = place.rows();
    place.put(`new-${node}.tsv`, [[-node - 1, 6]]);
    expect((await place.refresh()).refresh).toMatchObject({ mode, changesSince: 2 + node });
    place.expectFresh(rows);
  }
});

const ALL_HAZARDS = ["--accept", "markers,rewritten,numbering,verdicts"];

test("files that an earlier release read are searched for hazards once there is a new one", async () => {
  const place = openFixture(2);
  const rows = place.rows();
  standInForInput(place, [[["ann", "None"]]]);
  expect((await place.refresh("--format", "edges")).refresh.mode).toBe("unchanged");
  place.put("new.tsv", [[1, 2]]);
  expect(await place.attempt("--format", "edges")).toMatchObject({
    status: 3,
    stderr: expect.stringContaining('"None"'),
  });
  expect(place.rows()).toEqual(rows);
});

test.each([2, 3])("a state of format %i is built on without its old edges", async (format) => {
  const place = openFixture(format);
  const rows = place.rows();
  standInForInput(place, [[[900, 901]]]);
  place.put("new.tsv", [["new", "newer"]]);
  expect((await place.refresh("--format", "edges", ...ALL_HAZARDS)).refresh).toMatchObject({
    generation: 3,
    mode: "incremental",
  });
  const entity = { 2: expect.stringMatching(/^e00003/), 3: "e00003v658brqriaq7d6b2or" }[format];
  const added = place.rows().filter((row) => !rows.includes(row));
  expect(added.map((row) => row.split("\t"))).toEqual(["new", "newer"].map((node) => [node, "new", entity]));
  expect(place.rows()).toHaveLength(rows.length + 2);
});

test("a state of format 3 with values that were compared byte for byte is recomputed", async () => {
  const place = openFixture(3, "records");
  const known = "id,email 1,ann@example.com 2,ann@example.com 3,bob@example.com";
  standInForInput(place, [known.split(" ").map((line) => [line])], ".csv");
  writeFileSync(join(place.input, "new.csv"), "id,email\n0,bob@example.com\n");
  expect((await place.refresh("--id", "id", "--link-on", "email", ...ALL_HAZARDS)).refresh.mode).toBe("full");
  expect(place.rows()).toEqual(["0\t0", "1\t1", "2\t1", "3\t0"]);
});

test("a state of format 3 with typed values is built on without its old records", async () => {
  const place = openFixture(3, "typed");
  standInForInput(place, [[["id,email,name,born"], ["900,,,"]]], ".csv");
  writeFileSync(join(place.input, "new.csv"), "id,email,name,born\n0,,ZOË,1985-11-20\n4,ANN@example.com,,\n");
  expect((await place.refresh("--id", "id", "--link-on", "email,name+born")).refresh.mode).toBe("incremental");
  expect(place.rows()).toEqual(["0\t0", "1\t1", "2\t1", "3\t0", "4\t1"]);
});

test("labels tell two jobs' metrics apart, and a failure keeps the last success under them", async () => {
  const place = site();
  place.put("a.tsv", [[1, 2]]);
  const file = join(place.root, "ccf.prom");
  const options = ["--metrics", file, "--metrics-label", 'graph=é "a"\\\n}', "--metrics-label", "team=x"];
  const labels = String.raw`{graph="é \"a\"\\\n}",team="x"}`;
  await place.refresh(...options);
  expect((await ccf(place.args(...options, "--max-component-size", "1"))).status).toBe(6);
  const series = readFileSync(file, "utf8").match(/^ccf_.*/gm);
  expect(series.filter((line) => !line.includes(labels))).toEqual([]);
  expect(series).toEqual(expect.arrayContaining([`ccf_nodes${labels} 2`, `ccf_last_run_exit_code${labels} 6`]));
  for (const label of ["team=y", "1st=x", "__name__=x", "empty=", "bare"]) {
    expect(await ccf(place.args(...options, "--metrics-label", label))).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(label),
    });
  }
});
