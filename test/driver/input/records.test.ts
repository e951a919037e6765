// Several tables of records, and what is refused about them. Each remedy is followed.
import { join } from "node:path";
import { parquetWriteBuffer } from "hyparquet-writer";
import { describe, expect, test } from "vitest";
import { scratch } from "../../support/ccf";
import { range } from "../../support/graphs";
import { readPaths, refusal } from "../../support/read";

const cellsOf = (rows) => rows.map((row) => row.split(",").map((cell) => cell || null));
const FORMATS = {
  csv: (...rows) => `${rows.join("\n")}\n`,
  jsonl(...rows) {
    const [names, ...cells] = cellsOf(rows);
    return cells
      .map((row) => `${JSON.stringify(Object.fromEntries(names.map((name, at) => [name, row[at]])))}\n`)
      .join("");
  },
  parquet(...rows) {
    const [names, ...cells] = cellsOf(rows);
    const columnData = names.map((name, at) => ({ name, data: cells.map((row) => row[at]), type: "STRING" }));
    return new Uint8Array(parquetWriteBuffer({ columnData }));
  },
};
const { csv, jsonl } = FORMATS;

/** Reads each top-level name of `files` as an input. It gives the links as `record=value`, and a lone record by itself. */
async function link(files, { excluded, inputs, ...options }) {
  const folder = scratch({ ...files, excluded: excluded ?? "" });
  const names = inputs ?? [...new Set(Object.keys(files).map((path) => path.split("/")[0]))];
  const exclude = excluded && join(folder, "excluded");
  const { pairs } = await readPaths(
    names.map((name) => join(folder, name)),
    { id: "id", ...options, exclude },
  );
  return pairs
    .map((pair) =>
      pair
        .replace(/^(.*)\t\1$/, "$1")
        .replace(/\t../, "=")
        .replace("\ufffd", "+"),
    )
    .join(" ");
}

const refuses = (promise, code, message) => expect(promise).rejects.toMatchObject(refusal(code, message));

describe.for(Object.entries(FORMATS))("in %s", ([, write]) => {
  const crm = write("id,Email,ssn", "1,A@x,11");
  const shop = write("mail,no", "a@X,1");

  test("each table has its kind, its ID column and the keys' columns that it has", async () => {
    const options = { id: "id/no", linkOn: "Email/mail,ssn", kinds: "crm,shop" };
    expect(await link({ crm, shop }, options)).toBe("crm:1=a@x crm:1=11 shop:1=a@x");
    expect(await link({ shop, crm }, { ...options, kinds: "shop,crm" })).toBe("shop:1=a@x crm:1=a@x crm:1=11");
    await refuses(link({ crm, shop }, { ...options, linkOn: "Email,tel" }), 2, /unknown (column|field), "tel"/);
    await refuses(link({ crm, shop }, { ...options, id: "id/key" }), 2, /shop.*unknown.*--id/);
  });

  test("a column may be one table's ID and another's key, and may be named in two cases", async () => {
    const files = { orders: write("id,no,Mail", "7,1,B@x"), shop };
    const options = { id: "id/no", linkOn: "no,mail/Mail", kinds: "order,shop" };
    const links = new Set((await link(files, options)).split(" "));
    expect([...links]).toEqual(["order:7=1", "order:7=b@x", "shop:1=1", "shop:1=a@x"]);
  });

  test("a kind may come from a column, which may be in a key too", async () => {
    const files = { all: write("source,id,ref", "a,1,x", "b,1,x") };
    expect(await link(files, { linkOn: "source+ref", kinds: "@source" })).toBe("a:1=a+x b:1=b+x");
  });

  test("tables that share IDs but not their values are refused, in whatever order their rows are", async () => {
    const table = (name, ids) => write("id,email", ...ids.map((id) => `${id},${name}${id}@x`));
    const files = { left: table("a", range(6000).reverse()), right: table("b", range(5)) };
    await refuses(
      link(files, { linkOn: "email" }),
      3,
      /shares IDs such as "0".*--kinds left,right\. .*--accept numbering/,
    );
    expect(await link(files, { linkOn: "email", kinds: "left,right" })).toContain("right:4=b4@x");
    expect(await link(files, { linkOn: "email", accept: ["numbering"] })).toContain(" 4=b4@x");
    expect(await link({ ...files, right: table("A", range(5)) }, { linkOn: "email" })).toContain(" 4=a4@x");
  });

  test("a column that names several tables is refused, and one of a vaguer name only if the IDs show it", async () => {
    const rows = ["a,1,p", "a,2,q", "b,1,r", "b,2,s"];
    const run = (name, ...own) => link({ all: write(`${name},id,ref`, ...own) }, { linkOn: "ref" });
    await refuses(run("source_dataset", "a,1,p", "b,2,q"), 3, /--kinds @source_dataset\./);
    await refuses(run("source", ...rows), 3, /share IDs such as "1".*--kinds @source\./);
    expect(await run("source", "web,1,p", "ads,2,q")).toBe("1=p 2=q");
    expect(await run("source_dataset", "a,1,p", "a,2,q")).toBe("1=p 2=q");
  });

  test("a cell whose pieces are values elsewhere is refused, even in another file", async () => {
    const files = { "t/part-0": write("id,email", "1,A@x|b@x"), "t/part-1": write("id,email", "2,a@x") };
    await refuses(link(files, { linkOn: "email" }), 3, /part-0:\d: the cell "A@x\|b@x".*--list-sep '\|'/);
    expect(await link(files, { linkOn: "email", listSep: "|" })).toBe("1=a@x 1=b@x 2=a@x");
    expect(await link(files, { linkOn: "email", listSep: "" })).toBe("1=a@x|b@x 2=a@x");
  });

  test("lists that share a piece are refused, though no cell is that piece alone", async () => {
    const run = (...cells) => link({ t: write("id,email", `1,${cells[0]}`, `2,${cells[1]}`) }, { linkOn: "email" });
    await refuses(run("a@x;b@x", "B@x;c@x"), 3, /--list-sep ';'/);
    await refuses(run("[a;b]", "[b]"), 3, /--list-sep/);
    expect(await run("a@x;b@x", "a@x;b@x")).toBe("1=a@x;b@x 2=a@x;b@x");
    expect(await run("auth0|1", "auth0|2")).toBe("1=auth0|1 2=auth0|2");
  });

  test("a value that a spreadsheet has rounded is refused, unless it is excluded or accepted", async () => {
    const files = { t: write("id,tel", "1,4.47701E+11", "2,4.47701E+11") };
    await refuses(link(files, { linkOn: "tel" }), 3, /the value "4.47701E\+11".*--accept rewritten/);
    expect(await link(files, { linkOn: "tel", excluded: "tel=4.47701E+11\n" })).toBe("1 2");
    expect(await link(files, { linkOn: "tel", accept: ["rewritten"] })).toBe("1=4.47701e+11 2=4.47701e+11");
  });

  test("dates of both sorts are refused", async () => {
    const files = { t: write("id,name,born", "1,a,4 Mar 1970", "2,a,04/03/1970") };
    await refuses(link(files, { linkOn: "name+born" }), 3, /"04\/03\/1970".*"4 Mar 1970".*born:dmy.*born:mdy/);
    expect(await link(files, { linkOn: "name+born:mdy" })).toBe("1=a+1970-03-04 2=a+1970-04-03");
  });
});

const bands = (first, second) => ({
  [first]: csv("id,bucket", "1,a", "2,b"),
  [second]: csv("id,bucket", "1,c", "2,d"),
});

test.for([
  ["t/band=0/part-0.csv", "t/band=1/part-0.csv"],
  ["band0.csv", "band1.csv"],
  ["t/minhash_0.csv", "t/minhash_1.csv"],
  ["t/rows.csv", "t/rows.1.csv"],
  ["t/dataset_000.csv", "t/dataset_001.csv"],
  ["2024-05-17/rows.csv", "2024-05-18/rows.csv"],
  ["t/abcdefabcdef0123abcdefabcdef0123-0.csv", "t/0a1b2c3d-aaaa-bbbb-cccc-0123456789ab.csv"],
])("%s and %s are parts of one table", async (names) => {
  expect((await link(bands(...names), { linkOn: "bucket" })).split(" ")).toHaveLength(4);
});

test.for([
  ["table1.csv", "table2.csv", /give --kinds table1,table2\./],
  ["crm/part-0.csv", "shop/part-0.csv", /give --kinds crm,shop\./],
  ["t/crm.csv", "t/shop.csv", /as an input of its own, and give --kinds crm,shop\./],
  ["t/dbo.leads.csv", "t/dbo.users.csv", /give --kinds dbo_leads,dbo_users\./],
  ["t/table1.csv", "t/table2.csv", /give --kinds table1,table2\./],
  ["t/source=a/part-0.csv", "t/source=b/part-0.csv", /give --kinds @source\./],
])("%s and %s are two", ([first, second, message]) =>
  refuses(link(bands(first, second), { linkOn: "bucket" }), 3, message),
);

test("a folder's column, a lacking one and a kind from a folder go together", async () => {
  const files = {
    "t/source=a/band=1/x.csv": csv("bucket,id", "p,1"),
    "t/source=b/band=2/x.csv": csv("id,bucket,ref", "1,p,r"),
  };
  expect(await link(files, { linkOn: "ref,band+bucket", kinds: "@source" })).toBe("a:1=1+p b:1=r b:1=2+p");
});

test.for(["csv", "parquet"])("a table with no rows still has its columns, in %s", async (format) => {
  const [crm, shop] = [csv("id,email", "1,a"), FORMATS[format]("no,mail")];
  for (const files of [
    { crm, shop },
    { shop, crm },
    { crm: jsonl("id,email", "1,a"), shop },
  ])
    expect(await link(files, { id: "id/no", linkOn: "email/mail" })).toBe("1=a");
  await refuses(link({ crm, shop }, { id: "id/no", linkOn: "email/mial" }), 2, /"mial"/);
});

test("prose, and cells whose pieces are no values, are no lists", async () => {
  const files = { t: csv("id,name,tel", '1,"Roe, Ann","555,"', "2,Ann,555", "3,x;y,") };
  expect(await link(files, { linkOn: "name,tel" })).toBe("1=roe, ann 1=555 2=ann 2=555 3=x;y");
});

test("an earlier name of --id that only late rows of JSON Lines have is refused", async () => {
  const content = jsonl("no,ref", ...range(1100).map((no) => `${no},r`)) + jsonl("id,no,ref", "1,2,r");
  await refuses(
    link({ content }, { id: "id/no", linkOn: "ref" }),
    3,
    /read from "no", but rows after the first ones have "id"/,
  );
  expect(await link({ content }, { id: "no/id", linkOn: "ref" })).toContain("1099=r");
});

describe("--exclude", () => {
  const t = csv("id,user,email,phone,mobile", "1,7,A@x,555-1,", "7,9,b@x,,5551");
  const linkOn = "user,email,phone/mobile";

  test.for([
    ["id=7", "1=7 1=a@x 1=5551"],
    ["user=7", "1=a@x 1=5551 7=9 7=b@x 7=5551"],
    ["a@X\n(555) 1", "1=7 7=9 7=b@x"],
    ["Email = B@X\nphone=555 1\nemail=9", "1=7 1=a@x 7=9"],
  ])("takes %j", async ([excluded, links]) => expect(await link({ t }, { linkOn, excluded })).toBe(links));

  test("refuses a bare line that is both a record and a value, unless the key's values are records", async () => {
    await refuses(link({ t }, { linkOn, excluded: "7" }), 3, /t:3: the line "7" .* in .*t:2\. Write "id=7"/);
    expect(await link({ t }, { linkOn: "id/user", excluded: "7" })).toBe("1=1");
  });

  test.for(["shop:1", "id=shop:1", "no=1"])("names a record of one kind by %s", async (excluded) => {
    const files = { crm: csv("id,ref", "1,r"), shop: csv("no,ref", "1,r") };
    expect(await link(files, { id: "id/no", linkOn: "ref", kinds: "crm,shop", excluded })).toBe("crm:1=r");
  });
});

test.for([
  [{ kinds: "a,@b" }, /one @COLUMN for all/],
  [{ kinds: "a,b", inputs: ["t", "t"] }, /in two inputs/],
  [{ linkOn: "ref:text/tel:phone" }, /one type, not two/],
  [{ linkOn: "ref:txt" }, /Its types are exact, text/],
  [{ countryCode: 44 }, /no key is one/],
  [{ linkOn: "tel", countryCode: "UK" }, /such as 44/],
  [{ id: undefined, linkOn: undefined, listSep: ";" }, /needs --id and --link-on/],
])("%j is a usage error", ([options, message]) =>
  refuses(link({ t: csv("id,ref,tel", "1,r,5") }, { linkOn: "ref", ...options }), 2, message),
);
