// What is detected in one file, and what the user is told of it.
import { describe, expect, test } from "vitest";
import { read, refusal, spell } from "../../support/read";

const CUT = "12345678901234";

describe("the same edges, with no options and no warning", () => {
  const rows = [
    ["src", "dst"],
    ["10", "11"],
    ["11", "ann"],
    ["20", "21"],
  ];
  const dressings = {
    plain: (lines) => lines,
    "no header": (lines) => lines.slice(1),
    "trailing separators": (lines, sep) => lines.map((line) => line + sep),
    "blank rows and rows of separators": (lines, sep) => ["", sep, ...lines.flatMap((line) => [line, " ", sep + sep])],
    comments: (lines) => ["# a graph, of; sorts", "%% more", ...lines.flatMap((line) => [line, "% note", "#"])],
    weights: (lines, sep) => lines.map((line, i) => `${line}${sep}${i === 0 ? "weight" : "0.5"}`),
    title: (lines) => ["Matches", "", ...lines],
    "joined files": (lines) => [...lines.slice(0, 2), `\ufeff${lines[0]}`, ...lines.slice(2)],
  };
  test.for(["\t", " ", "   ", ",", ", ", ";", "|", "\x01"])("separated by %j", async (sep) => {
    const lines = rows.map((cells) => cells.join(sep));
    for (const [name, dress] of Object.entries(dressings)) {
      for (const [lineEnd, last] of [
        ["\n", "\n"],
        ["\r\n", ""],
        ["\r", "\r"],
      ]) {
        const found = await read(dress(lines, sep).join(lineEnd) + last);
        expect([spell(found), found.warnings], `${name} ${JSON.stringify(lineEnd)}`).toEqual([
          "10-11 11-ann 20-21",
          "",
        ]);
      }
    }
  });
});

test.for([
  ["Excel's separator line", "sep=;\nvon,x;nach\n1;2\n3;4\n", "1-2 3-4", /--no-header/],
  ["a title padded to the table's width", "Matches for March,,\n,,\nid1,id2,w\n1,2,3\n", "1-2", /below a title/],
  ["rows of metadata", "Exported:,2024-03-01\nBy:,Ann\n\nsource,target\na,b\n", "a-b", /below a title/],
  ["merged cells above the header", "Details,,Values,\nsource,target,score,day\na,b,1,Mon\n", "a-b", /below a title/],
  ["a title above unusual names", "Matches\ncustomer,email\nann,a@x.io\nbo,b@x.io\n", "ann-a@x.io bo-b@x.io", /title/],
  ["a title with no header", "March report,\n,\n1,2\n3,4\n", "1-2 3-4", /line 1 is taken as a title/],
  ["counts behind a bare marker", "#Nodes: 4 Edges: 2\n1 2\n3 4\n", "1-2 3-4", /taken as a comment/],
  ["a header behind a marker", "#source,target\na,b\n", "a-b", /header/],
  ["SNAP's header in a comment", "# Nodes: 2\n# FromNodeId\tToNodeId\n1\t2\n", "1-2", /2 comments/],
  ["text above integers", "name,number\nann,1\nbo,1\n", "ann-1 bo-1", /--no-header/],
  ["an underlined header", "| src | dst |\n|:---|---:|\n| 1 | 2 |\n", "1-2", /2 header lines/],
  ["Spark's default names", "_c0,_c1\na,b\n", "a-b", /header/],
  ["an unknown first row", "kunde,freund\nann,bo\n", "kunde-freund ann-bo", /give --header/],
  ["IDs that look like names", "node1 node2\nnode2 node3\n", "node1-node2 node2-node3", /taken as an edge/],
  ["usual names anywhere", "Id,Type,Target,Source\n1,U,b,a\n2,U,c,b\n", "b-a c-b", /"Target" and "Source"/],
  ["a pandas index", ",src,dst\n0,10,11\n1,11,12\n", "10-11 11-12", /--columns/],
  ["a filtered pandas index", ",customer,email\n9,ann,a@x.io\n5,bo,b@x.io\n", "ann-a@x.io bo-b@x.io", /--columns/],
  ["a pandas index with numbered columns", ",0,1\n0,5,6\n1,6,7\n", "5-6 6-7", /--columns/],
  ["an index saved twice", "Unnamed: 0,a,b\n4,10,11\n7,11,12\n", "10-11 11-12", /--columns/],
  ["R's row names", '"","x","y"\n"1","a","b"\n"2","b","c"\n', "a-b b-c", /--columns/],
  ["a named score first", "match_probability,l,r\n1,5,6\n1,6,7\n", "5-6 6-7", /"l" and "r"/],
  ["an unnamed score first", "0,9;5;6\n0,8;6;7\n", "5-6 6-7", /looks like a score/],
  ["scores that are all 1.0", "1.0,5,6\n1.0,6,7\n", "5-6 6-7", /looks like a score/],
  ["decimal commas beside blanks", "1 2 0,5\n2 3 0,7\n", "1-2 2-3", /--sep/],
  ["networkx's attributes", "a b {'w': 3, 'k': 1}\nb c {'w': 4}\nc d {}\n", "a-b b-c c-d", /--columns/],
  ["arrows", "1 -> 2\n3 -> 4\n", "1-2 3-4", /--columns 1,3/],
  ["another separator in a later column", "1,2,x;y\n2,3,z;w\n", "1-2 2-3", /--columns/],
  ["spaces and commas in TAB-separated IDs", "1\tDoe, J.\n2\tNew York\n", "1-Doe, J. 2-New York", /^$/],
  ["quoted cells", 'src,dst\n"Doe, J.","J. ""Jay"" Doe"\n', 'Doe, J.-J. "Jay" Doe', /header/],
  [
    "Spark's escaped quotes",
    'src,dst\n"J. \\"Jay\\" Doe","a\\\\ \\"b\\""\n"c",d\n',
    'J. "Jay" Doe-a\\ "b" c-d',
    /header/,
  ],
  ["a backslash that ends a quoted cell", 'src,dst\n"C:\\","D:\\"\n', "C:\\-D:\\", /header/],
  ["quotes that are only text", 'src,dst\n27" screen,"Jay" Doe\n', '27" screen-"Jay" Doe', /header/],
  ["a line break in another column", 'src,dst,note\na,b,"x\nc,d,"\ne,f,\n', "a-b e-f", /edges:2: .*--no-quotes/],
  ["hashtags", "1\t#rust\n#go\t2\n%x\t3\n", "1-#rust #go-2 %x-3", /edges:2: "#go\\t2" is read as data/],
  ["a name of two words between commas", "K1,Ann Lee,x\nK2,Bo Ek,x\n", "K1-Ann Lee K2-Bo Ek", /--columns/],
  ["padded IDs", "src,dst\n a\u00a0,\tb \n", "a-b", /header/],
  ["DOS's end of file", "1 2\r\n\x1a", "1-2", /blank line/],
  ["Hive's nulls", "a\x01\\N\nb\x01\\N\nc\x01d\n", "a-a b-b c-d", /2 null/],
  ["empty cells and NULL", "src,dst\na,\n,b\nNULL,c\nnull,null\n", "a-a b-b c-c", /5 null/],
  ["Matrix Market", "%%MatrixMarket matrix coordinate real general\n% c\n3 3 1\n2 1 .5\n", "1-1 2-2 3-3 2-1", /header/],
  ["DIMACS", "c roads\np sp 3 1\nc arcs\na 1 2 70\n", "1-1 2-2 3-3 1-2", /2 comments/],
  ["DIMACS's optional lines", "p edge 2 1\nd 2 L2\nv 1 0.1 0.2\nx P 1\ne 1 2\n", "1-1 2-2 1-2", /3 comments/],
  ["SIF", "a pp b c\nd pd e\nf\n", "a-b a-c d-e f-f", /SIF/],
  ["comments that are padded with blanks", `${`${"% note".padEnd(60)}\n`.repeat(12)}1 2\n`, "1-2", /12 comments/],
  ["comments with no blank", `${"#key = a value\n".repeat(50)}a,b\n#go,c\n`, "a-b #go-c", /50 comments/],
  ["names in such a comment", "#by hand today\n#w,src,dst\n7,1,2\n", "1-2", /"src" and "dst"/],
  ["DIMACS with no prefixes", "p tw 2 1\n1 2\n", "1-1 2-2 1-2", /header/],
])("reads %s", async ([, text, pairs, notice]) => {
  const found = await read(text);
  expect([spell(found), found.warnings]).toEqual([pairs, ""]);
  expect(found.notices).toMatch(notice);
});

test.for([
  ["node and edge counts", "4 2\n1 2\n3 4\n", "4-2 1-2 3-4", /"4 2", looks like node and edge counts.*--header/],
  ["floats", "src,dst\n123,5\n123.0,6\n", "123-5 123.0-6", /edges:3: the ID "123.0"/],
  ["rounded numbers", "src,dst\n1.23E+11,5\n", "1.23E+11-5", /edges:2: the ID "1.23E\+11"/],
  ["thousands separators", 'src,dst\n"1,200",5\n', "1,200-5", /"1,200" looks like a number with thousands/],
  ["no-break spaces in numbers", "1\u00a0200;5\n", "1\u00a0200-5", /thousands/],
  ["accents that stand apart", "1,Zoe\u0308\n", "1-Zoe\u0308", /NFD/],
  ["no-break spaces in text", "1,New\u00a0York\n", "1-New\u00a0York", /no-break/],
  ["full-width digits", "1,\uff12\n", "1-\uff12", /full-width/],
  ["formulas", 'src,dst\n="007",5\n', '="007"-5', /formula/],
  ["IDs cut to 15 digits", `${CUT}10 ${CUT}20\n${CUT}30 5\n`, `${CUT}10-${CUT}20 ${CUT}30-5`, /15 digits/],
  ["other tools' nulls", "src,dst\n1,NA\n2,NA\n", "1-NA 2-NA", /edges:2: "NA" .*--null/],
  ["spreadsheet errors", "src,dst\n1,#DIV/0!\n", "1-#DIV/0!", /--null/],
  ["a row of sums", "src,dst,w\n1,2,3\nTotal,,3\n", "1-2 Total-Total", /edges:3: "Total"/],
  ["a header that was sorted in", "1,2\nsrc,dst\n", "1-2 src-dst", /edges:2: "src,dst" is read as an edge/],
  ["lists in a cell", "1\t2,3\n2\t4\n", "1-2,3 2-4", /--format cliques/],
  ["lists with spaces", "1\t2 3\n2\tx\n", "1-2 3 2-x", /--format cliques/],
  ["an adjacency list", "1: 2\n2: 3\n", "1:-2 2:-3", /colon/],
  ["a comment after a row", "1,2 # note\n", "1-2 # note", /whole lines/],
  ["an empty first column", ",1,2\n,2,3\n", "1-1 2-2", /--columns 2,3/],
  ["a relation between the IDs", "a pp b\nc pp d\n", "a-pp c-pp", /--columns 1,3/],
  ["what may be an index or a path", "0,1,2\n1,2,3\n", "0-1 1-2", /pandas index.*--columns 2,3/],
  ["a header that is one name short", "from\tto\n1\t10\t11\n2\t11\t12\n", "10-11 11-12", /row numbers/],
  ["lists of names", "id\tdups\na\tb,c\nb\td\n", "a-b,c b-d", /"b,c" is read as one ID/],
  ["keys", "src=1 dst=2\n", "src=1-dst=2", /with its key/],
  ["a second header", "source,target\nQuelle,Ziel\nA1,A2\nB1,B2\n", "Quelle-Ziel A1-A2 B1-B2", /second header/],
  ["IDs cut for display", "+---+---+\n|src|dst|\n+---+---+\n|ab...|c|\n", "ab...-c", /edges:4: .*cut short/],
  ["rows left out of a display", "+---+---+\n|src|dst|\n+---+---+\n|a|c|\nonly showing top 1 row\n", "a-c", /left out/],
  ["a double border", "║ a │ b ║\n", "║ a-b ║", /border/],
  ["Stata's row numbers", "1. | a b\n2. | c d\n", "1.-a b 2.-c d", /ends in a point/],
  ["a named pair behind one that is alike", "white,black,winner,loser\na,b,a,b\nc,d,d,c\n", "a-b c-d", /winner,loser/],
  ["a parent behind a pair that is alike", "id,mate,parent_id\n1,2,7\n3,4,8\n", "1-2 3-4", /id,parent_id/],
  ["half of a matrix", "%%MatrixMarket matrix coordinate\n2 2 2\n1 2\n", "1-1 2-2 1-2", /states 2 edges/],
  ["a size line that disagrees", "p tw 2 5\n1 2\n", "1-1 2-2 1-2", /states 5 edges, but it has 1/],
])("warns of %s", async ([, text, pairs, warning]) => {
  const found = await read(text);
  expect(spell(found)).toBe(pairs);
  expect(found.warnings).toMatch(warning);
});

test("telephone numbers, IP addresses and versions earn no warning", async () => {
  const found = await read("1\t555 123 4567\n2\t192.168.100.200\n3\t1.5\n");
  expect([found.edges, found.warnings]).toEqual([3, ""]);
});

test.for([
  ["ragged lines", "1 2\n3 4 5 6\n", /edges:2: expected 2 columns, found 4.*--format cliques/],
  ["R's printed matrix", "     [,1] [,2]\n[1,]    1    2\n", /as R prints it/],
  ["Mermaid", "graph TD\n  a --> b\n", /Mermaid/],
  ["PlantUML", "@startuml\na --> b\n@enduml\n", /PlantUML/],
  ["a cut line", "# c\r\n\r\n1 2\r\n5\r\n", /edges:4: expected 2 columns, found 1: "5"\. Fix the line/],
  ["a cut line after quoted breaks", 'src,dst,n\na,b,"x\ny"\nc\n', /edges:4: /],
  ["an index with no header", "0,a,b\n1,b,c\n", /pandas index.*--columns 2,3/],
  ["tuples", "(1,2)\n(2,3)\n", /tuples, as in line 1/],
  ["an open quote", 'src,dst\na,"b\nc,d\n', /edges:2: a quote opens and does not close.*--no-quotes/],
  ["a line break in an ID", 'src,dst\n"a\nb",c\n', /edges:2: an ID holds a line break/],
  ["a control character", "src,dst\n\x1b[1ma,b\n", /edges:2: an ID holds a control character: "\\u001b/],
  ["a long ID", `1 ${"x".repeat(4096)}\n2 ${"x".repeat(4097)}\n`, /edges:2: an ID is longer than 4,096 bytes/],
  ["a matrix that is not square", "%%MatrixMarket matrix coordinate\n2 3 1\n1 2\n", /not square.*--format mtx/],
  ["a labelled matrix", ",a,b,c\na,0,1,0\nb,1,0,0\nc,0,0,0\n", /matrix/],
  ["a sparse matrix of weights", "0 2 0 0\n0 0 3 0\n0 0 0 0\n0 7 0 0\n", /matrix/],
  ["a triangle of distances", "3\na\nb 0.1\nc 0.2 0.3\n", /matrix/],
  ["a dense matrix", "%%MatrixMarket matrix array real general\n1 1\n5\n", /dense/],
  ["text among DIMACS's edges", "p sp 2 1\na 1 x 5\n", /edges:2: expected two node numbers/],
])("refuses %s", async ([, text, message]) => {
  await expect(read(text)).rejects.toMatchObject(refusal(3, message));
});
