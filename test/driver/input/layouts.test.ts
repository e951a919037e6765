// What is detected in one file, and what the user is told of it.
import { describe, expect, test } from "vitest";
import { read, refusal, spell } from "../../support/read";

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
  ["a named score first", "match_probability,l,r\n1,5,6\n1,6,7\n", "5-6 6-7", /--columns/],
  ["an unnamed score first", "0,9;5;6\n0,8;6;7\n", "5-6 6-7", /--columns 2,3/],
  ["scores that are all 1.0", "1.0,5,6\n1.0,6,7\n", "5-6 6-7", /--columns 2,3/],
  ["decimal commas beside blanks", "1 2 0,5\n2 3 0,7\n", "1-2 2-3", /columns 1 and 2 of 3/],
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
  ["a line break in another column", 'src,dst,note\na,b,"x\nc, d"\ne,f,\n', "a-b e-f", /edges:2: .*--no-quotes/],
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
  ["weights that equal some IDs", "1 2 1\n3 4 1\n5 6 2\n7 8 1\n", "1-2 3-4 5-6 7-8", /columns 1 and 2/],
  ["a name with and without a point", "Ann,Acme Inc.\nAcme Inc,Bo\n", "Ann-Acme Inc. Acme Inc-Bo", /as an edge/],
  ["an empty first column", ",1,2\n,2,3\n", "1-2 2-3", /--columns 2,3/],
  ["usual words above others", "customer,friend\nann,bo\n", "ann-bo", /words above IDs/],
  ["telephone numbers", "1\t555 123 4567\n2\t192.168.100.200\n", "1-555 123 4567 2-192.168.100.200", /^$/],
  ["words among integers", "1,2\n2,3\n3,4\n4,5\nann,bo\n", "1-2 2-3 3-4 4-5 ann-bo", /edges:5: "ann,bo" is read/],
  ["rows that start as comments do", "src,dst\n# 1 Laundry,a\n% b,c\n# note\n", "# 1 Laundry-a % b-c", /1 comment/],
  ["comments of the header's width above it", '# by Ann, "today\n# a, b\nsrc,dst\n# 1,a\n', "# 1-a", /2 comments/],
  ["a row that starts as a footer does", "src,dst\n(3 rows),a\n", "(3 rows)-a", /header/],
  ["separators after the rows alone", "src,dst,w\n1,2,5,\n2,3,,\n", "1-2 2-3", /header/],
  ["DIMACS with no prefixes", "p tw 2 1\n1 2\n", "1-1 2-2 1-2", /header/],
])("reads %s", async ([, text, pairs, notice]) => {
  const found = await read(text);
  expect([spell(found), found.warnings]).toEqual([pairs, ""]);
  expect(found.notices).toMatch(notice);
});

test.for([
  ["ragged lines", "1 2\n3 4 5 6\n", /edges:2: expected 2 columns, found 4.*--format cliques/],
  ["a longer row whose last cell is empty", "name,src,dst\nx,1,2\ny, Jr,3,\n", /edges:3: expected 3 columns, found 4/],
  ["a cut line like a footer", "src,dst\n1,2\n3 rows\n4,5\n", /edges:3: expected 2 columns/],
  [
    "rows left out of a display",
    "+---+---+\n|src|dst|\n+---+---+\n|a|c|\nonly showing top 1 row\n",
    /edges:5: .*left out/,
  ],
  ["METIS", "5 3\n2 3\n1\n1\n5\n4\n", /METIS/],
  ["METIS with weights", "3 2 011\n9 2 7 3 8\n9 1 7\n9 1 8\n", /edges:\d: expected/],
  ["METIS for a ring", "3 3\n2 3\n1 3\n1 2\n", /node and edge counts/],
  ["LGL", "# a\nb\nc\n# d\ne\n", /LGL/],
  ["LGL with weights", "# a\nb 0.5\n# d\ne 0.25\n", /holds scores/],
  ["TGF", "1 Ann\n2 Bo\n3 Cy\n#\n1 2\n", /TGF/],
  ["pairs of tuples", "(0, 0) (0, 1) {}\n(0, 1) (1, 1) {}\n", /tuples/],
  ["R's printed matrix", "     [,1] [,2]\n[1,]    1    2\n", /as R prints it/],
  ["Mermaid", "graph TD\n  a --> b\n", /Mermaid/],
  ["PlantUML", "@startuml\na --> b\n@enduml\n", /PlantUML/],
  ["a cut line", "# c\r\n\r\n1 2\r\n5\r\n", /edges:4: expected 2 columns, found 1: "5"\. Fix the line/],
  ["a cut line after quoted breaks", 'src,dst,n\na,b,"x\ny"\nc\n', /edges:4: /],
  ["an index with no header", "0,a,b\n1,b,c\n", /--columns 2,3/],
  ["tuples", "(1,2)\n(2,3)\n", /a list of tuples/],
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
