// Each piece of advice is followed, and must end with the right pairs.
import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { listOffers } from "../../support/advice";
import { read, refusal, spell } from "../../support/read";

const lines = (...list) => `${list.flat().join("\n")}\n`;
const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));

async function attempt(content, options) {
  try {
    const found = await read(content, options);
    return { pairs: spell(found), said: found.warnings, isRefused: false };
  } catch (error) {
    if (error.exitCode !== 3) throw error;
    return { said: error.message, isRefused: true };
  }
}

const RELATIONS = times(8, (i) => [`n${i}`, `n${i + 1}`]);
const SEPARATOR = /more than one separator fits/;
const HEADER = /line \d may be a row or the names of the columns/;
const COLUMNS = /more than one pair of its columns/;

test.for([
  ["two separators", "a|1,b\nc|2,d\n", SEPARATOR, "a|1-b c|2-d"],
  ["blanks or commas", "a,1 b,2\nb,2 c,3\n", SEPARATOR, "a,1-b,2 b,2-c,3"],
  ["a bar after a prefix", "sp|P1|X ann\nsp|P2|Y bo\n", SEPARATOR, "sp|P1|X-ann sp|P2|Y-bo"],
  ["an unusual separator", "1#2\n2#3\n", /Most rows have one cell/, "1-2 2-3"],
  ["a TAB after a mark", "a!\tb\nc!\td\n", /Most rows have one cell/, "a-b c-d", { sep: "," }],
  ["a wrong separator", "1;2\n2;3\n", /every row is a bad line/, "1-2 2-3", { sep: ",", maxBadLines: 9 }],
  ["a comment as wide as the rows", "#made today\na b\nb c\n", /may be a comment/, "a-b b-c"],
  ["another marker", "// graph\na b\nb c\n", /may be a comment/, "a-b b-c"],
  ["a comment wider than the header", "src,dst\na,b\n# one, two, three\n", /edges:3: expected 2/, "a-b"],
  ["unusual names above codes", "kunde,dublette\nA1,A2\nB1,B2\n", HEADER, "A1-A2 B1-B2"],
  ["letters above names", "u v\nann bo\nbo cy\n", HEADER, "ann-bo bo-cy"],
  ["a name above dates", "wer,wen,wann\nann,bo,2024-01-02\nbo,cy,2024-01-03\n", HEADER, "ann-bo bo-cy"],
  ["a title above unusual names", "Report\nwer;wen\nann;bo\ncy;di\n", /If it is a title/, "ann-bo cy-di"],
  ["unusual names in each part", { "in/0": "wer,wen\nann,bo\n", "in/1": "wer,wen\nbo,cy\n" }, HEADER, "ann-bo bo-cy"],
  ["unusual names in an empty part", { "in/0": "wer,wen\n", "in/1": "wer,wen\n1,2\n" }, HEADER, "1-2"],
  ["a header that is an ID too", "a,b,w\na,c,1\nb,c,2\n", HEADER, "a-b a-c b-c"],
  [
    "pandas' numbers above long IDs",
    "0,1\n70001,70002\n70002,70003\n70004,70005\n",
    HEADER,
    "70001-70002 70002-70003 70004-70005",
  ],
  ["a header that was sorted in", "ann,bo\nsource,target\n", /line 2 looks like a header/, "ann-bo source-target"],
  ["psql's count", "x|z\na|b\nb|c\n(2 rows)\n", /one row less/, "a-b b-c"],
  ["node and edge counts", "4 2\n1 2\n3 4\n", /node and edge counts/, "1-2 3-4"],
  ["a header that is one name short", "from\tto\n1\t10\t11\n2\t11\t12\n", /may number them/, "10-11 11-12"],
  ["a header with a word too many", "~ w src dst\n7 1 2\n", /more names/, "1-2"],
  ["two pairs of names", "id1 id2 src dst\nk a p q\nm b q r\nx y r s\n", COLUMNS, "p-q q-r r-s"],
  ["a named pair behind one that is alike", "white,black,winner,loser\na,b,a,b\nc,d,d,c\n", COLUMNS, "a-b d-c"],
  ["a parent behind a pair that is alike", "id,mate,parent_id\n1,2,7\n3,4,8\n", COLUMNS, "1-7 3-8"],
  [
    "a relation",
    lines(...RELATIONS.map((ids) => ids.join("\tnear\t"))),
    COLUMNS,
    RELATIONS.map((ids) => ids.join("-")).join(" "),
  ],
  ["a date first", "2024-01-02,a,b\n2024-01-03,b,c\n", COLUMNS, "a-b b-c"],
  ["an index", "0,a,b\n1,b,c\n", COLUMNS, "a-b b-c"],
  ["what may be an index or a path", "0,1,2\n1,2,3\n", COLUMNS, "1-2 2-3"],
  ["row numbers", "1,ann,bo\n2,bo,cy\n", COLUMNS, "ann-bo bo-cy"],
  ["parts whose scores show late", { "in/0": "1,5,6\n", "in/1": "0.5,6,7\n" }, COLUMNS, "5-6 6-7"],
  ["ragged lines", "1 2\n3 4 5 6\n", /expected 2 columns/, "1-2 3-4 3-5 3-6"],
  ["edges that look like a matrix", "0 1 0\n1 0 0\n0 0 0\n", /matrix/, "0-1 1-0 0-0"],
  [
    "cliques that look like a matrix",
    "0 1 0\n1 0 0\n0 0 1\n",
    /matrix/,
    "0-1 0-0 1-0 1-0 0-0 0-1",
    { format: "cliques" },
  ],
  ["a matrix that is not square", "%%MatrixMarket matrix coordinate\n1 2 1\n1 2\n", /not square/, "1-1 2-2 1-2"],
  ["quotes that are only text", 'src,dst\na,"b\nc,d\n', /does not close/, 'a-"b c-d'],
  ["two stray quotes", 'src,dst,n\na,b,"x\nc,d,3"\n', /quotes make one row/, "a-b c-d"],
  ["a cell with lines like rows", 'src,dst,n\na,b,"x\nc,d,3"\n', /quotes make one row/, "a-b"],
  ["one object", '{"ann":"bo","cy":"di"}', /one object/, "bo-di"],
  ["empty cells under --null", "src,dst\na,NaN\nb,\n", /an ID is empty/, "a-a b-b", { null: ["NaN"] }],
  ["scores for IDs", "1\t0.5\n2\t0.25\n", /holds scores/, "1-0.5 2-0.25"],
  ["a separator that ends the lines", "a b;\nb c;\n", /is empty/, "a b-a b b c-b c"],
  ["a list in a cell", "1\t2,3\n2\t4\n", /more than one ID/, "1-2,3 2-4"],
  ["an adjacency list", "1: 2\n2: 3\n", /more than one ID/, "1:-2 2:-3"],
  ["a pair as Hadoop's key", "K1,K2\t1\nK2,K3\t4\n", /more than one ID/, "K1,K2-1 K2,K3-4"],
  ["a weight beside the neighbour", "K1\tK2:0.5\nK2\tK3:0.7\n", /more than one ID/, "K1-K2:0.5 K2-K3:0.7"],
  ["grep's file names", "a.csv:K1,K2\nb.csv:K2,K3\n", /more than one ID/, "a.csv:K1-K2 b.csv:K2-K3"],
  ["keys", "src=1 dst=2\n", /more than an ID/, "src=1-dst=2"],
  ["a comment after a row", "1,2 # note\n", /more than an ID/, "1-2 # note"],
  ["the counts of uniq -c", "      2 1,2\n     11 2,3\n", /uniq -c/, "2 1-2 11 2-3"],
])("%s", async ([, content, message, pairs, given = {}]) => {
  const found = await attempt(content, given);
  expect(found).toEqual({ said: expect.stringMatching(message), isRefused: true });
  const follow = (offer) =>
    attempt(content, { ...given, ...offer, null: offer.null ? [...(given.null ?? []), ...offer.null] : given.null });
  const followed = await Promise.all(Object.values(listOffers(found.said)).flat().map(follow));
  expect(followed).toContainEqual({ pairs, said: "", isRefused: false });
  // No offer leads back to the same question.
  for (const { said } of followed) expect(said).not.toBe(found.said);
});

test("a header among integers is refused however far down, until it is confirmed as a row", async () => {
  const text = lines(
    times(200_000, (i) => `${i},7`),
    "dst,src",
  );
  const { said } = await attempt(text);
  expect(said).toMatch(/edges:200001: the line has usual names/);
  expect((await read(text, listOffers(said).others[0])).edges).toBe(200_001);
});

test("a size line that disagrees is refused, until it has the count that is offered", async () => {
  for (const size of ["%%MatrixMarket matrix coordinate\n2 2", "p tw 2"]) {
    const { said } = await attempt(`${size} 5\n1 2\n`);
    const [, count] = /states 5 edges, but it has 1\..* write (\d+) in/.exec(said);
    expect((await attempt(`${size} ${count}\n1 2\n`)).pairs).toBe("1-1 2-2 1-2");
  }
});

test("a DIMACS formula is named, with a command that makes cliques of it", async () => {
  const input = "c x\np cnf 4 2\n1 -3 0\n-2 4 0\n";
  const { said } = await attempt(input);
  const converted = execFileSync("sh", ["-c", /awk '[^']*'/.exec(said)[0]], { input });
  expect((await attempt(converted, listOffers(said).others[0])).pairs).toBe("1-3 2-4");
});

test.for([
  ["5 3\n2 3\n1\n1\n5\n4\n", 3, /METIS/],
  ["# a\nb\nc\n# d\ne\n", 3, /LGL/],
  ["%%MatrixMarket matrix coordinate pattern general\n3 3 1\n1 2\n", 2, /Leave out --format/],
  ["p edge 3 1\ne 1 2\n", 2, /Leave out --format/],
])("--format cliques refuses %j", async ([text, exitCode, message]) => {
  await expect(read(text, { format: "cliques" })).rejects.toMatchObject(refusal(exitCode, message));
});

test.for([
  [
    "in the first rows",
    ['1,2,"1,500"', "3,4,900.5"],
    /edges:2: the score "1,500" has a comma, and the score "900.5" a/,
  ],
  [
    "far apart",
    ["3,4,9.5", ...times(200_000, () => "5,6,1"), '1,2,"1,5"'],
    /edges:200003: the score "1,5" has a comma/,
  ],
  ["as thousands", ['1,2,"1,500"', "3,4,900"], /"1,500" may part thousands/],
])("two marks in a column of scores are refused, %s", async ([, rows, message]) => {
  const [text, options] = [lines("src,dst,p", rows), { score: "p", minScore: 2 }];
  await expect(read(text, options)).rejects.toMatchObject(refusal(3, message));
  expect((await read(text.replace(/"1,(\d+)"/, "1.$1"), options)).edges).toBe(1);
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

test("--max-bad-lines allows neither a file of many bad lines and few others, nor an input with no good one", async () => {
  const readWith = (count) => read({ "in/a.txt": "1 2\n", "in/b.csv": "1#2\n".repeat(count) }, { maxBadLines: 99 });
  expect((await readWith(9)).skipped).toEqual({ badLines: 9 });
  await expect(readWith(10)).rejects.toMatchObject(refusal(3, /b\.csv: every row is a bad line.*--sep '#'/));
  await expect(read("1#2\n", { maxBadLines: 9 })).rejects.toMatchObject(refusal(3, /every row/));
});

test.for([
  ["nodes", "a,red\nz,blue\n", "a,red\t\nz,blue\t\n", "1-2 a,red-a,red z,blue-z,blue"],
  ["exclude", "2 hub\n", "2\thub\n", "1-1"],
])("a list for --%s such as %j is settled by a TAB", async ([option, list, mended, pairs]) => {
  const readWith = (text) => attempt({ "in/e": "1 2\n", list: text }, { [option]: "list" });
  expect(await readWith(list)).toEqual({ said: expect.stringContaining("Put a TAB"), isRefused: true });
  expect(await readWith(mended)).toEqual({ pairs, said: "", isRefused: false });
});
