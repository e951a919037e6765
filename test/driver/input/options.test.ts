import { expect, test } from "vitest";
import { read, refusal, spell } from "../../support/read";

const SCORED = "p;l;r\n0,95;1;2\n0,9;2;3\n8,9e-1;3;4\n;5;6\n";

test.for([
  [{ sep: "," }, "a|1,b\n", "a|1-b"],
  [{ sep: "," }, "(a,b)\n", "(a-b)"],
  [{ sep: "::" }, "1::2::5\n", "1-2"],
  [{ sep: "\\t" }, "a b\tc\n", "a b-c"],
  [{ sep: "\\001" }, "a\x01b\n", "a-b"],
  [{ sep: "space" }, "a,1 b,2\n", "a,1-b,2"],
  [{ header: true }, "4 2\n1 2\n4 2\n", "1-2 4-2"],
  [{ header: true }, "Matches\ncustomer,friend\nann,bo\n", "ann-bo"],
  [{ header: false }, "src,dst\n1,2\n", "src-dst 1-2"],
  [{ comment: "" }, "#\t1\n%%\t2\n", "#-1 %%-2"],
  [{ comment: "#" }, "#go\t1\n%x\t2\n", "%x-2"],
  [{ comment: "//" }, "// note\n/a /b\n", "/a-/b"],
  [{ quotes: false }, '"a\tb\nc\td"\n', '"a-b c-d"'],
  [{ columns: "3,1" }, "1 2 3\n4 5 6 7\n", "3-1 6-4"],
  [{ columns: "Email,größe" }, "n,email,größe\nx,a,b\n", "a-b"],
  [{ columns: "1,2" }, "0,a,b\n1,b,c\n", "0-a 1-b"],
  [{ columns: "from,to" }, 'from\tto\n"1"\t10\t11\n"2"\t11\t12\n', "10-11 11-12"],
  [{ score: "p", minScore: 0.9 }, SCORED, "1-2 2-3 3-3 4-4 5-5 6-6"],
  [{ format: "cliques", columns: "a,c,d" }, "a,b,c,d\n1,x,2,3\n,x,4,NULL\n,x,5,1\n", "1-2 1-3 4-4 5-1"],
  [{ score: "p", minScore: 1 }, "src,dst,p\n1,2,1\u00a0\n3,4,\u00a00\n", "1-2 3-3 4-4"],
  [{ score: "p", minScore: 1, format: "jsonl" }, '{"src":1,"dst":2,"p":"1\u00a0"}\n', "1-2"],
  [{ score: "3", maxScore: 0 }, "1 2 -1\n2 3 0\n3 4 0.1\n", "1-2 2-3 3-3 4-4"],
  [{ score: "3", minScore: 0, maxScore: 1 }, "1 2 -1\n2 3 1\n3 4 2\n", "1-1 2-2 2-3 3-3 4-4"],
  [{ kinds: "a,b" }, "l,r\n1,1\n2,NULL\n", "a:1-b:1 a:2-a:2"],
  [{ kinds: "@kind_r,@kind_l" }, "id_l,id_r,kind_l,kind_r\n1,2,a,b\n", "b:2-a:1"],
  [{ kinds: "@tenant,@tenant" }, "tenant,x,y\nt,1,2\n", "t:1-t:2"],
  [{ kinds: "a,b" }, { "in/1.csv": "user,film\n1,2\n", "in/2.csv": "film,user\n2,1\n" }, "a:1-b:2 a:1-b:2"],
  [{ kinds: "a,b", exclude: "x" }, { "in/e": "1,1\n", x: "b:1\n" }, "a:1-a:1"],
  [{ kinds: "u,e,e", format: "cliques", columns: "1,2,3" }, "1,1,2\n", "u:1-e:1 u:1-e:2"],
  [{ score: "3", minScore: 0 }, "1 2 -1\n2 3 0\n", "1-1 2-2 2-3"],
  [{ null: ["NA", "0"], accept: ["markers"] }, "src,dst\nNA,1\n2,0\nNULL,3\n", "1-1 2-2 NULL-3"],
  [{ maxBadLines: 2 }, "1 2\n3\n4 5 6\n7 8\n", "1-2 7-8"],
  [{ format: "cliques" }, "4 9 2\n7\n", "4-9 4-2 7-7"],
  [{ format: "cliques", sep: "\t", comment: "" }, '"a"\t# b\n#\n', '"a"-# b #-#'],
  [{ format: "mtx" }, "2 3 1\n1 2\n", "1-1 2-2 3-3 1-2"],
  [{ format: "edges", columns: "1,2" }, "p a 1 2\n", "p-a"],
])("%j reads %j", async ([options, text, pairs]) => {
  expect(spell(await read(text, options))).toBe(pairs);
});

test.for([
  [{ columns: "l,dest" }, 2, /unknown column, "dest"\. Its columns are "p", "l", "r"/],
  [{ columns: "1,4" }, 2, /unknown column, "4"/],
  [{ columns: "0,1" }, 2, /count from 1/],
  [{ columns: "l" }, 2, /takes two names/],
  [{ columns: "l,2" }, 2, /one column twice/],
  [{ score: "p" }, 2, /needs --min-score/],
  [{ maxScore: 1 }, 2, /--max-score needs --score/],
  [{ score: "p", minScore: 1, maxScore: 0 }, 2, /no edge could link/],
  [{ kinds: "a" }, 2, /takes 2 kinds/],
  [{ kinds: "a:b,c" }, 2, /without a colon/],
  [{ kinds: "@q,b" }, 2, /unknown column, "q".*--kinds/],
  [{ kinds: "@l,b", columns: "l,r" }, 2, /--columns and --kinds name one column/],
  [{ kinds: "a,b", format: "cliques" }, 2, /no columns without --columns/],
  [{ linkOn: "r" }, 2, /needs --id/],
  [{ id: "l" }, 2, /needs --link-on/],
  [{ id: "l", linkOn: "r/p+r" }, 2, /both \/ and \+/],
  [{ id: "l", linkOn: "r," }, 2, /is none/],
  [{ id: "l", linkOn: "r,3" }, 2, /one column twice, in two ways/],
  [{ id: "l", linkOn: "r", columns: "l,r" }, 2, /no --columns/],
  [{ id: "l", linkOn: "r", kinds: "a,b" }, 2, /2 kinds for 1 input/],
  [{ minScore: 1 }, 2, /needs --score/],
  [{ score: "q", minScore: 1 }, 2, /unknown column, "q".*--score/],
  [{ score: "l", minScore: 1, columns: "l,r" }, 2, /names an ID column/],
  [{ format: "sif", columns: "1,2" }, 2, /neither --columns/],
  [{ format: "cliques", score: "p", minScore: 1 }, 2, /--score needs --columns/],
  [{ sep: "" }, 2, /--sep cannot be/],
  [{ encoding: "klingon" }, 2, /"klingon" is unknown/],
  [{ format: "dimacs" }, 3, /expected DIMACS's/],
  [{ nodes: "absent" }, 3, /absent: no such file/],
])("%j is refused", async ([options, code, message]) => {
  await expect(read(SCORED, options)).rejects.toMatchObject(refusal(code, message));
});

test("among records, a header whose columns have moved is a bad line", async () => {
  const table = "id,email,phone\n1,a,email\nid,email,phone\n2,a,\n";
  const options = { id: "id", linkOn: "email,phone" };
  expect((await read(table, options)).skipped.headers).toBe(2);
  for (const header of ["id,phone,email", "email,phone,id"])
    await expect(read(`${table}${header}\n`, options)).rejects.toMatchObject(refusal(3, /edges:5: .*another order/));
});

test("a row that is longer than its header is a bad line, whichever columns are asked for", async () => {
  const table = "id,name,zip\n1,Doe, John,77\n2,Doe, Ann,78\n";
  for (const options of [{ id: "id", linkOn: "zip" }, { columns: "id,zip" }])
    await expect(read(table, options)).rejects.toMatchObject(refusal(3, /edges:2: expected 3 columns.*Put quotes/));
  expect(spell(await read(table.replaceAll(/Doe, \w+/g, '"$&"'), { columns: "id,zip" }))).toBe("1-77 2-78");
});

test("a score that is no number is a bad line, unless it is a null marker", async () => {
  const text = "src,dst,w\n1,2,0.9\n3,4,high\n";
  const options = { score: "w", minScore: 0.5 };
  await expect(read(text, options)).rejects.toMatchObject(refusal(3, /edges:3: the score is not a number.*--null/));
  expect((await read(text, { ...options, null: ["high"] })).skipped.missingScores).toBe(1);
});

test("bad lines are allowed over all files together, and the first over the allowance is named", async () => {
  const files = { "in/a": "1 2\n3\n", "in/b": `${"4 5\n".repeat(400_000)}6\n` };
  await expect(read(files, { maxBadLines: 1 })).rejects.toMatchObject(refusal(3, /b:400001: .*than the 1 of --max/));
});

test.for([
  ["a plain list", "1\n9\n#tag\nDoe, J.\n", "1-1 9-9 #tag-#tag Doe, J.-Doe, J."],
  ["a table with a header", 'id,name\r\n9,"Doe, J."\r\n8,x\r\n', "9-9 8-8"],
])("--nodes takes %s", async ([, nodes, pairs]) => {
  expect(spell(await read({ "in/e": "1\t2\n", nodes }, { nodes: "nodes" }))).toBe(`1-2 ${pairs}`);
});

test("--exclude takes IDs from edges, cliques, --nodes and declared nodes, in any encoding", async () => {
  const lists = { deny: Buffer.from("\ufeff2\r\nZoë\r\n", "utf16le"), nodes: "2\n7\n" };
  const options = { exclude: "deny", nodes: "nodes" };
  const readWith = async (text, format) => spell(await read({ "in/e": text, ...lists }, { ...options, format }));
  expect(await readWith("1 2\n3 Zoë\n2 2\n4 5\n")).toBe("1-1 3-3 4-5 7-7");
  expect(await readWith("2 1 Zoë 3\n", "cliques")).toBe("1-3 7-7");
  expect(await readWith("p tw 3 1\n1 2\n")).toBe("1-1 3-3 1-1 7-7");
});

test.for(["1 2\n", "1,2\n", "1\t2\n"])("both lists are split by one rule, beside %j too", async (edges) => {
  const lists = {
    "New York\nDoe, J.\n": ["New York", "Doe, J."],
    "7\tx y\n8\n": ["7", "8"],
    "7,a\n8,b\n": ["7", "8"],
    "# none\n": [],
  };
  for (const [list, ids] of Object.entries(lists)) {
    const nodes = await read({ "in/e": edges, list }, { nodes: "list" });
    expect(nodes.pairs).toEqual(["1\t2", ...ids.map((id) => `${id}\t${id}`)]);
    expect(spell(await read({ "in/e": edges, list }, { nodes: "list", exclude: "list" }))).toBe("1-2");
  }
});

test("under --kinds, an ID of --nodes must have one", async () => {
  const files = { "in/e": "1,1\n", n: "a:2\n3\n" };
  await expect(read(files, { kinds: "a,b", nodes: "n" })).rejects.toMatchObject(refusal(3, /n:2: an ID has no kind/));
});

test("a notice says if no ID of --exclude occurs, as an end of an edge or as a declared node", async () => {
  const noticesOf = async (text) =>
    (await read({ "in/e": text, deny: "3\n" }, { exclude: "deny", strict: true })).notices;
  expect(await noticesOf("1 2\n")).toMatch(/no ID of --exclude occurs.*"3"/);
  expect((await noticesOf("1 3\n")) + (await noticesOf("p tw 3 1\n1 2\n"))).not.toContain("no ID of");
});
