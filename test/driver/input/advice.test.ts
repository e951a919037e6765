// Each piece of advice is followed, and must end with the right pairs and no warning.
import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { listOffers } from "../../support/advice";
import { read, refusal, spell } from "../../support/read";

const lines = (...list) => `${list.flat().join("\n")}\n`;
const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const latin1 = (text) => Buffer.from(text, "latin1");
const PATH = times(12, (i) => `${i},${i + 1}`);
const PATH_PAIRS = PATH.join(" ").replaceAll(",", "-");

async function attempt(content, options) {
  try {
    const found = await read(content, options);
    return { pairs: spell(found), said: found.warnings, isRefused: false };
  } catch (error) {
    if (error.exitCode !== 3) throw error;
    return { said: error.message, isRefused: true };
  }
}

test.for([
  ["two separators", "a|1,b\nc|2,d\n", /"," would fit as well/, "a|1-b c|2-d"],
  ["blanks or commas", "a,1 b,2\nb,2 c,3\n", /blanks would fit/, "a,1-b,2 b,2-c,3"],
  ["a bar after a prefix", "sp|P1|X ann\nsp|P2|Y bo\n", /blanks would fit/, "sp|P1|X-ann sp|P2|Y-bo"],
  ["an unusual separator", "1#2\n2#3\n", /Most rows have one cell/, "1-2 2-3"],
  ["a TAB after a mark", "a!\tb\nc!\td\n", /Most rows have one cell/, "a-b c-d", { sep: "," }],
  ["a wrong separator", "1;2\n2;3\n", /every row is a bad line/, "1-2 2-3", { sep: ",", maxBadLines: 9 }],
  ["a comment as wide as the rows", "#made today\na b\nb c\n", /may be a comment/, "a-b b-c"],
  ["another marker", "// graph\na b\nb c\n", /may be a comment/, "a-b b-c"],
  ["unusual names above codes", "kunde,dublette\nA1,A2\nB1,B2\n", /names of the columns/, "A1-A2 B1-B2"],
  ["letters above names", "u v\nann bo\nbo cy\n", /names of the columns/, "ann-bo bo-cy"],
  ["a name above dates", "wer,wen,wann\nann,bo,2024-01-02\nbo,cy,2024-01-03\n", /names of the/, "ann-bo bo-cy"],
  ["a title above unusual names", "Report\nwer;wen\nann;bo\ncy;di\n", /--header/, "ann-bo cy-di"],
  [
    "unusual names in each part",
    { "in/0": "wer,wen\nann,bo\n", "in/1": "wer,wen\nbo,cy\n" },
    /as the file before/,
    "ann-bo bo-cy",
  ],
  ["unusual names in an empty part", { "in/0": "wer,wen\n", "in/1": "wer,wen\n1,2\n" }, /as the file before/, "1-2"],
  ["a header that is an ID too", "a,b,w\na,c,1\nb,c,2\n", /is taken as a header, but/, "a-b a-c b-c"],
  ["psql's count", "x|z\na|b\nb|c\n(2 rows)\n", /one row less/, "a-b b-c"],
  ["node and edge counts", "4 2\n1 2\n3 4\n", /node and edge counts/, "1-2 3-4"],
  ["two pairs of names", "id1 id2 src dst\nk a p q\nm b q r\nx y r s\n", /so do/, "p-q q-r r-s"],
  [
    "a relation",
    lines(...times(8, (i) => `n${i}\tnear\tn${i + 1}`)),
    /only a few values/,
    times(8, (i) => `n${i}-n${i + 1}`).join(" "),
  ],
  ["a date first", "2024-01-02,a,b\n2024-01-03,b,c\n", /times or fractions/, "a-b b-c"],
  ["an index", "0,a,b\n1,b,c\n", /pandas index/, "a-b b-c"],
  ["row numbers", "1,ann,bo\n2,bo,cy\n", /counts the rows from 1/, "ann-bo bo-cy"],
  ["an empty first column", ",1,2\n,2,3\n", /is empty/, "1-2 2-3"],
  ["ragged lines", "1 2\n3 4 5 6\n", /expected 2 columns/, "1-2 3-4 3-5 3-6"],
  ["SIF as cliques", "a pp b c\nd pp e\n", /SIF/, "a-b a-c d-e", { format: "cliques" }],
  ["SIF with other relations as cliques", "a eats b\nc eats d\n", /SIF/, "a-b c-d", { format: "cliques" }],
  ["cliques that look like SIF", "a x b c\nd x e\nf\n", /SIF/, "a-x a-b a-c d-x d-e f-f"],
  ["edges that look like a matrix", "0 1 0\n1 0 0\n0 0 0\n", /matrix/, "0-1 1-0 0-0"],
  ["a matrix that is not square", "%%MatrixMarket matrix coordinate\n1 2 1\n1 2\n", /not square/, "1-1 2-2 1-2"],
  ["quotes that are only text", 'src,dst\na,"b\nc,d\n', /does not close/, 'a-"b c-d'],
  ["Cyrillic", latin1("src,dst\n1,\xc0\xed\xed\xe0\n"), /no Western text/, "1-Анна"],
  ["another marker of nulls", "src,dst\na,NA\nb,NULL\nc,\nd,\\N\n", /"NA" is read as an ID/, "a-a b-b c-c d-d"],
  [
    "a default that --null replaced",
    "src,dst\na,NaN\nb,NULL\n",
    /"NULL" is read as an ID/,
    "a-a b-b",
    { null: ["NaN"] },
  ],
  ["empty cells under --null", "src,dst\na,NaN\nb,\n", /an ID is empty/, "a-a b-b", { null: ["NaN"] }],
])("%s", async ([, content, message, pairs, given = {}]) => {
  const found = await attempt(content, given);
  expect(found.said).toMatch(message);
  const { others, confirmations } = listOffers(found.said);
  const follow = (offer) =>
    attempt(content, { ...given, ...offer, null: offer.null ? [...(given.null ?? []), ...offer.null] : given.null });
  expect(await Promise.all(others.map(follow))).toContainEqual({ pairs, said: "", isRefused: false });
  for (const offer of found.isRefused ? [] : confirmations) expect(await follow(offer)).toEqual({ ...found, said: "" });
});

test.for([
  ["a stray row", lines(...PATH, "left,right"), /edges:13: "left,right" is read as an edge/],
  [
    "a stray row far down",
    lines(
      times(300_000, (i) => `${i},7`),
      "count,9",
    ),
    /edges:300001: "count,9"/,
  ],
  [
    "a stray row beside text",
    lines("k,src,dst", ...PATH.map((row) => `x,${row}`), "art,von,nach"),
    /line 14 is read as an edge/,
  ],
  [
    "a header that was sorted in",
    "ann,bo\nsource,target\nzoe,ann\n",
    /line 2 looks like a header|line 2 .* names of the columns/,
  ],
  ["two sides", "% bip unweighted\n1 2\n2 1\n", /bipartite/],
  ["two ID spaces", ":START_ID(User),:END_ID(Film)\n1,2\n2,1\n", /two ID spaces/],
  ["two kinds", "userId,movieId,rating\n1,1,4.5\n1,3,4.0\n", /two kinds of things/],
  ["two datasets", "unique_id_l,source_dataset_l,unique_id_r,source_dataset_r\n1,crm,1,web\n", /source_dataset_l/],
  ["numbers of clusters", "cluster_id,id\n0,1\n0,2\n1,0\n", /numbers groups/],
  ["scores for IDs", "1\t0.5\n2\t0.25\n", /holds scores/],
  ["a separator that ends the lines", "a b;\nb c;\n", /is empty/],
  ["accents that are not Western", latin1("src,dst\n1,Wa\xb3\xeasa\n"), /no Western text/],
  ["a pair as Hadoop's key", "K1,K2\t1\nK2,K3\t4\n", /seem to hold two IDs/],
  ["a weight beside the neighbour", "K1\tK2:0.5\nK2\tK3:0.7\n", /an ID and something else/],
  ["grep's file names", "a.csv:K1,K2\nb.csv:K2,K3\n", /an ID and something else/],
  ["a point that ends the lines", "K1 K2.\nK2 K3.\n", /an ID and something else/],
  ["a trailer", lines(...times(20, (i) => `K${i},K${i + 1}`), "Rows,20"), /line 21 .* unlike all other rows/],
  ["pandas' numbers above long IDs", "0,1\n70001,70002\n70002,70003\n70004,70005\n", /unlike all other rows/],
  ["a country", "src,dst\nNA,ZA\nNULL,x\n", /"NA" is read as an ID/],
])("%s can be confirmed", async ([, content, message]) => {
  const found = await attempt(content);
  expect(found.said).toMatch(message);
  const { confirmations } = listOffers(found.said);
  expect(confirmations).toHaveLength(1);
  expect(await attempt(content, confirmations[0])).toEqual({ ...found, said: "" });
});

test.for([
  ["% bip unweighted\n1 2\n", "left:1-right:2"],
  [":START_ID(User),:END_ID(Film)\n1,1\n", "User:1-Film:1"],
  ["userId,movieId,rating\n1,1,4.5\n", "user:1-movie:1"],
  ["unique_id_l,source_dataset_l,unique_id_r,source_dataset_r\n1,crm,1,web\n", "crm:1-web:1"],
  ["cluster_id,id\n0,1\n1,0\n", "group:0-member:1 group:1-member:0"],
  ["%%MatrixMarket matrix coordinate\n1 2 1\n1 2\n", "row:1-row:1 column:1-column:1 column:2-column:2 row:1-column:2"],
])("the two numberings of %j are kept apart by the --kinds that is offered", async ([content, pairs]) => {
  const offer = listOffers((await attempt(content)).said).others.find(({ kinds }) => kinds);
  expect(await attempt(content, offer)).toMatchObject({ said: "", pairs });
});

test.for([
  ["METIS", "% c\n5 2\n2 3\n1\n1\n\n\n", "1-1 1-2 1-3 2-2 2-1 3-3 3-1 4-4 5-5"],
  ["METIS", "3 2 011\n9 2 7 3 8\n9 1 7\n9 1 8\n", "1-1 1-2 1-3 2-2 2-1 3-3 3-1"],
  ["LGL", "# a\r\nb\r\nc\r\n# d\r\ne\r\n", "a-a a-b a-c d-d d-e"],
  ["LGL", "# a\nb 0.5\n# d\ne 0.25\n", "a-a a-b d-d d-e"],
  ["TGF", "1 First node\n2 Second\n3 Third\n#\n1 2 label\n", "1-1 2-2 3-3 1-2"],
  ["formula", "c x\np cnf 4 2\n1 -3 0\n-2 4 0\n", "1-3 2-4"],
  ["tuples", "(1,2)\n(2,3)\n", "1-2 2-3"],
  ["tuples", "[a,b]\n[b,c]\n", "a-b b-c"],
  ["tuples", "edge(a,b).\nedge(b,c).\n", "a-b b-c"],
  ["tuples", "Row(src=1, dst=2)\nRow(src=2, dst=3)\n", "1-2 2-3"],
  ["tuples", "(0, 0) (0, 1) {}\n(0, 1) (1, 1) {}\n", "(0, 0)-(0, 1) (0, 1)-(1, 1)"],
])("%s in %j is named, with a command that makes pairs of it", async ([name, input, pairs]) => {
  const { said, isRefused } = await attempt(input);
  expect([isRefused, said]).toEqual([true, expect.stringContaining(name)]);
  const converted = execFileSync("sh", ["-c", /(awk|sed -E) '[^']*'/.exec(said)[0]], { input });
  const options = said.includes("give --format cliques") ? { format: "cliques" } : {};
  expect(await attempt(converted, options)).toEqual({ pairs, said: "", isRefused: false });
});

test.for([
  ["METIS", "5 3\n2 3\n1\n1\n5\n4\n"],
  ["LGL", "# a\nb\nc\n# d\ne\n"],
  ["matrix", "0 1 0 0\n1 0 0 0\n0 0 0 1\n0 0 1 0\n"],
  ["Matrix Market", "%%MatrixMarket matrix coordinate pattern general\n3 3 1\n1 2\n"],
  ["DIMACS", "p edge 3 1\ne 1 2\n"],
])("--format cliques warns of %s", async ([name, text]) => {
  expect((await read(text, { format: "cliques" })).warnings).toContain(name);
});

test.for([" ", "\t", ","])("the counts of uniq -c are named, with a command that takes them out (%j)", async (sep) => {
  const input = `      2 1${sep}2\n     11 2${sep}3\n`;
  const { said } = await attempt(input);
  expect(said).toContain("uniq -c");
  const converted = execFileSync("sh", ["-c", /sed -E '[^']*'/.exec(said)[0]], { input });
  expect(await attempt(converted)).toMatchObject({ pairs: "1-2 2-3", said: "" });
});

test("a stray row goes with --comment, and many rows of text are no strays", async () => {
  expect(await attempt(lines(...PATH, "!end,9"), { comment: "!" })).toMatchObject({ pairs: PATH_PAIRS, said: "" });
  const mixed = lines(...times(30_000, (i) => `${i},7`), ...times(20, (i) => `a${i},b`));
  expect((await attempt(mixed)).said).toBe("");
});

test("a missing score needs no --null, and another word for one leaves NULL a null", async () => {
  const options = { score: "p", minScore: 0.5 };
  const text = "id1,id2,p\na,NULL,0.9\nc,d,NaN\ne,f,NA\n";
  expect(await attempt(text, options)).toMatchObject({ pairs: "a-a c-c d-d e-e f-f", said: "" });
  const { said } = await attempt(`${text}g,h,tbd\n`, options);
  const [usual] = listOffers(said.replace("beside", "give")).others;
  const followed = await attempt(`${text}g,h,tbd\n`, { ...options, null: ["tbd", ...usual.null] });
  expect(followed).toMatchObject({ pairs: "a-a c-c d-d e-e f-f g-g h-h", said: "" });
});

test("--max-bad-lines warns of a file that is mostly bad, and refuses an input that is wholly so", async () => {
  const files = { "in/a.txt": "1 2\n", "in/b.csv": "1#2\n2#3\n" };
  expect((await read(files, { maxBadLines: 9 })).warnings).toMatch(/b\.csv: every row is a bad line.*--sep '#'/);
  await expect(read(files["in/b.csv"], { maxBadLines: 9 })).rejects.toMatchObject(refusal(3, /every row/));
});

test.for([
  ["nodes", "a,red\nz,blue\n", "a,red\t\nz,blue\t\n", "1-2 a,red-a,red z,blue-z,blue"],
  ["nodes", "New York\nNew Delhi\n", "New York\t\nNew Delhi\t\n", "1-2 New York-New York New Delhi-New Delhi"],
  ["exclude", "2 hub\n", "2\thub\n", "1-1"],
  ["exclude", "02\n", "2\n", "1-1"],
])("a list for --%s such as %j is settled by mending it", async ([option, list, mended, pairs]) => {
  const readWith = (text) => attempt({ "in/e": "1 2\n", list: text }, { [option]: "list" });
  expect((await readWith(list)).said).toContain("TAB");
  expect(await readWith(mended)).toEqual({ pairs, said: "", isRefused: false });
});
