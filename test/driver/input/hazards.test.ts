// Each hazard is refused in every format, wherever it stands, and each remedy of its message is followed.
import { parquetWriteBuffer } from "hyparquet-writer";
import { describe, expect, test } from "vitest";
import { listOffers } from "../../support/advice";
import { read, refusal, spell } from "../../support/read";

const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const parquet = (columnData, schema) => new Uint8Array(parquetWriteBuffer({ columnData, schema }));
const typeOf = (values) => ({ number: "DOUBLE", boolean: "BOOLEAN", string: "STRING" })[typeof values[0]];
const FORMATS = {
  csv: (rows) => rows.map((row) => `${row}\n`).join(""),
  jsonl: ([names, ...rows]) =>
    rows.map((row) => `${JSON.stringify(Object.fromEntries(names.map((name, at) => [name, row[at]])))}\n`).join(""),
  parquet: ([names, ...rows]) =>
    parquet(names.map((name, at) => ({ name, data: rows.map((row) => row[at]), type: typeOf([rows[0][at]]) }))),
};
const table = (header, ...rows) => [header.split(","), ...rows];

async function refuse(content, options) {
  const error = await read(content, options).then(spell, (thrown) => thrown);
  expect(error).toMatchObject({ exitCode: 3 });
  return error.message;
}

/** Gives all the options of a message but `--accept`, at once. */
const follow = (content, message, options) =>
  read(content, Object.assign({ ...options }, ...listOffers(message).others.filter(({ accept }) => !accept)));

const SPLINK = "source_dataset_l,unique_id_l,source_dataset_r,unique_id_r";

describe.for(Object.entries(FORMATS))("in %s", ([, write]) => {
  test.for([
    ["markers", table("src,dst", ["a", "NA"], ["[object Object]", "b"], ["c", "NULL"]), "a-a b-b c-c"],
    ["numbering", table("ltable_id,rtable_id", [1, 2], [2, 3]), "left:1-right:2 left:2-right:3"],
    ["numbering", table("userId,movieId", [1, 1]), "user:1-movie:1"],
    ["numbering", table(":START_ID(User),:END_ID(Film)", ["x", "x"]), "User:x-Film:x"],
    ["numbering", table("cluster_id,id", [0, 1], [1, 0]), "group:0-member:1 group:1-member:0"],
    ["numbering", table(SPLINK, ["crm", "x", "web", "y"], ["crm", "y", "web", "z"]), "crm:x-web:y crm:y-web:z"],
    ["numbering", table("D1,D2", [1, 2], [2, 3]), "left:1-right:2 left:2-right:3"],
    ["verdicts", table("label,src,dst", [1, "a", "b"], [0, "b", "c"]), "a-b b-b c-c"],
    ["verdicts", table("src,dst,is_match", ["a", "b", true], ["b", "c", false]), "a-b b-b c-c"],
    ["verdicts", table("src,dst,Duplicate", ["a", "b", "Yes"], ["b", "c", "No"]), "a-b b-b c-c"],
    ["verdicts", table("src,dst,match_probability", ["a", "b", 0.5], ["b", "c", 1e-9]), "a-b b-b c-c"],
  ])("%s in %j is refused, and then mended or accepted", async ([name, rows, pairs]) => {
    const content = write(rows);
    const message = await refuse(content);
    expect(message).toContain(`give --accept ${name}.`);
    expect(spell(await follow(content, message))).toBe(pairs);
    expect((await read(content, { accept: [name] })).edges).toBe(rows.length - 1 - Number(name === "markers"));
  });

  test.for([
    ["one dataset", table(SPLINK, ["t", 1, "t", 2], ["t", 2, "t", 3])],
    ["two datasets with IDs of their own", table(SPLINK, ["a", 1, "b", 2], ["a", 3, "b", 2], ["b", 2, "a", 1])],
    ["two kinds that share no ID", table("user_id,order_id", [1, 2], [3, 4])],
    ["groups that bear a member's ID", table("cluster_id,id", [1, 1], [1, 2], [3, 3])],
    ["components that depend on others", table("component_id,needed_id", ["a", "b"], ["b", "c"])],
    ["classes", table("src,dst,label", ["a", "b", 0], ["b", "c", 1], ["c", "d", 2])],
    ["predicates of many sorts", table("subject,predicate,object", ["a", "knows", "b"], ["b", "differentFrom", "c"])],
    ["one numbering in any order", table("id1,id2", ...times(300, (i) => [i, (7 * i) % 300]))],
    ["pairs with the smaller ID first", table("id1,id2", ...times(300, (i) => [i, 5 * i]))],
    ["a few pairs of uneven ranges", table("id1,id2", [500, 20], [3, 4000])],
    ["a record's label", table("id,email,label", ["a", "x@y", 0]), { id: "id", linkOn: "email" }],
    ["only matches", table("src,dst,label,match_probability", ["a", "b", 1, 0.9])],
    ["a feature that matches", table("src,dst,name_match", ["a", "b", 0])],
    ["IDs that only resemble floats", table("src,dst", ["v1.0", "1.5"], ["10.0.0.0", "12E7"])],
    ["a key's values", table("id,amount", ["a", "12.0"], ["b", "1.5E+11"]), { id: "id", linkOn: "amount" }],
    ["a marker in part of a key", table("id,vat,country", ["a", "7", "NA"]), { id: "id", linkOn: "vat+country" }],
    ["verdicts beside a score", table("src,dst,p,label", ["a", "b", 1, 0]), { score: "p", minScore: 1 }],
  ])("%s is no hazard", async ([, rows, options]) => {
    expect((await read(write(rows), options)).edges).toBe(rows.length - 1);
  });

  test("neutral sides whose numbers end far apart may be two tables' rows", async () => {
    const content = write(table("left_id,right_id", ...times(300, (i) => [i, (37 * i) % 1000])));
    const message = await refuse(content);
    expect(message).toContain("one ends at 299 and the other at 999");
    expect((await follow(content, message)).pairs[1]).toBe("left:1\tright:37");
  });

  test("records that are marked as no match are refused", async () => {
    const content = write(table("id,pair,z_isMatch", ["a", "p", 0], ["b", "p", 0]));
    const options = { id: "id", linkOn: "pair" };
    expect(spell(await follow(content, await refuse(content, options), options))).toBe("a-a b-b");
  });

  test("a negated mapping and the marker of no partner are refused", async () => {
    const content = write(table("subject_id,predicate_modifier,object_id", ["a", "Not", "b"], ["c", "", "NO_MATCH"]));
    expect((await refuse(content)).match(/(?<=--accept )\w+/g)).toEqual(["markers", "verdicts"]);
  });

  test("one message has every hazard, also from the last row", async () => {
    const clean = times(5000, (i) => [`${i}`, `${10_000 + i}`, 1]);
    const last = [
      ["None", "7.0", 0],
      ["N/A", "4999", 1],
    ];
    const content = write(table("ltable_id,rtable_id,label", ...clean, ...last));
    const accept = (await refuse(content)).match(/(?<=--accept )\w+/g);
    expect(accept).toEqual(["markers", "rewritten", "numbering", "verdicts"]);
    expect((await read(content, { accept })).edges).toBe(5002);
    expect(await refuse(content, { accept: accept.slice(1) })).toMatch(/:500[12]: each of "None", "N\/A" [^\n]*$/);
  });
});

test.for(["123.0", "12.", "1.23E+11", "1e+05", "1.2345678E7", "1,200", '="007"', "..."])(
  "%s is a rewritten ID",
  async (id) => {
    const content = `src\tdst\n${"a\tb\n".repeat(2000)}c\t${id}\n`;
    await expect(read(content)).rejects.toMatchObject(refusal(3, /:2002: the ID .*--accept rewritten/));
    expect((await read(content, { accept: ["rewritten"] })).pairs.at(-1)).toBe(`c\t${id}`);
  },
);

test("long integers are cut to 15 digits only if all end in zeros", async () => {
  const cut = `src,dst\n${times(3, (i) => `123456789012${i}45000,a\n`).join("")}`;
  expect(await refuse(cut)).toContain("15 digits");
  expect((await read(`${cut}123456789012345678,b\n`)).edges).toBe(4);
});

test("the two tables may be in different files, and Splink's columns in any order", async () => {
  const header = "unique_id_l,unique_id_r,source_dataset_r,source_dataset_l\n";
  const files = { "in/0.csv": `${header}1,2,web,crm\n`, "in/1.csv": `${header}2,3,web,crm\n` };
  expect(spell(await follow(files, await refuse(files)))).toBe("crm:1-web:2 crm:2-web:3");
});

test.for([
  ["a,b,TRUE\nb,c,FALSE", "a-b b-b c-c"],
  [`${"a\tb\t1\n".repeat(8)}b\tc\t0\n`, `${"a-b ".repeat(8)}b-b c-c`],
])("verdicts are known with no header: %j", async ([content, pairs]) => {
  expect(spell(await follow(content, await refuse(content)))).toBe(pairs);
});

test("weights and signs with no header are no verdicts", async () => {
  for (const third of [times(9, (i) => i % 3), times(9, (i) => (i % 2 ? 1 : -1))])
    expect((await read(third.map((cell, i) => `a${i},b${i},${cell}\n`).join(""))).edges).toBe(9);
});

test("the keys that follow Magellan's _id are the ends", async () => {
  const header = "_id,shop_id,guide_id,ltable_name,rtable_name\n";
  expect(spell(await read(`${header}0,51,21,Ann,Anne\n1,52,22,Bo,Bob\n`))).toBe("51-21 52-22");
});

test("KONECT's comment names two sides", async () => {
  const content = "% bip unweighted\n1 2\n2 1\n";
  expect(spell(await follow(content, await refuse(content)))).toBe("left:1-right:2 left:2-right:1");
});

test("verdicts in words that no score reads must be rewritten first", async () => {
  expect(await refuse("src,dst,judgement\na,b,positive\nb,c,negative\nc,d,unsure\n")).toContain("as 1 and 0");
});

test("a default marker that --null has replaced is a hazard, and an excluded marker is none", async () => {
  expect(await refuse("src,dst\na,NaN\nb,NULL\n", { null: ["NaN"] })).toContain("add --null NULL.");
  expect(spell(await read({ "in/e": "src,dst\na,NA\n", list: "NA\n" }, { exclude: "list" }))).toBe("a-a");
});

describe("text that is not UTF-8", () => {
  const latin1 = (text) => Buffer.from(text, "latin1");
  const bytes = (...values) => values.map((value) => new Uint8Array(latin1(value)));
  const binary = (src) => parquet(["src", "dst"].map((name) => ({ name, data: bytes(...src), type: "BYTE_ARRAY" })));

  test.for([
    ["csv", latin1("src,dst\na,a\ncaf\xe9,caf\xe9\n")],
    ["jsonl", latin1('{"src":"a","dst":"a"}\n{"src":"caf\xe9","dst":"caf\xe9"}\n')],
    ["parquet", binary(["a", "caf\xe9"])],
  ])("in %s is refused whatever --max-bad-lines allows, until it is named", async ([, content]) => {
    const message = await refuse(content, { maxBadLines: 9 });
    expect(message).toMatch(/:[23]: .*not valid UTF-8.*--encoding windows-1252.*--encoding bytes/);
    expect(spell(await read(content, { encoding: "windows-1252" }))).toBe("a-a café-café");
    expect((await read(content, { encoding: "bytes" })).edges).toBe(2);
  });

  test("UTF-16 with no byte-order mark must be named, and other text may not be called so", async () => {
    const text = "src,dst\na,b\n";
    expect(await refuse(Buffer.from(text, "utf16le"))).toContain("--encoding utf-16le");
    expect(spell(await read(Buffer.from(text, "utf16le"), { encoding: "utf-16le" }))).toBe("a-b");
    expect(await refuse(text, { encoding: "utf-16le" })).toContain("Leave out --encoding");
  });

  test("Parquet's binary is not trimmed", async () => {
    expect(spell(await read(binary(["a", "a ", " a"])))).toBe("a-a a -a   a- a");
  });
});

test("a decimal is an ID if it is whole", async () => {
  const field = { type: "INT64", converted_type: "DECIMAL", precision: 10, scale: 2, repetition_type: "REQUIRED" };
  const schema = [{ name: "root", num_children: 2 }, ...["src", "dst"].map((name) => ({ name, ...field }))];
  const write = (dst) =>
    parquet(
      [
        { name: "src", data: [100, -2] },
        { name: "dst", data: dst },
      ],
      schema,
    );
  expect(spell(await read(write([0, 30])))).toBe("100-0 -2-30");
  expect(await refuse(write([0, 2.5]))).toMatch(/not a whole number: "2.5"/);
});

test.for([
  ["parquet", table("a,b,__index_level_0__,__index_level_1__", ["x", "y", 0, 1])],
  ["parquet", table("Unnamed: 0,a,b", [0, "x", "y"])],
  ["csv", table(",a,b", [0, "x", "y"])],
  ["csv", table(",,a,b", [0, 1, "x", "y"])],
  ["csv", table("Unnamed: 0,a,b", [0, "x", "y"])],
])("no pandas index joins a clique, in %s: %j", async ([format, rows]) => {
  expect(spell(await read(FORMATS[format](rows), { format: "cliques" }))).toBe("x-y");
});

test.for(Object.entries(FORMATS))("under --kinds, the IDs of --nodes in %s need a kind", async ([, write]) => {
  const readWith = (id) => read({ "in/e": "1,1\n", list: write(table("id", [id])) }, { nodes: "list", kinds: "a,b" });
  await expect(readWith("7")).rejects.toMatchObject(refusal(3, /has no kind/));
  expect(spell(await readWith("a:7"))).toBe("a:1-b:1 a:7-a:7");
});
