// The types of values, placeholders and lists, against plain models that share no code with the reader.
import { createHash } from "node:crypto";
import fc from "fast-check";
import { parquetWriteBuffer } from "hyparquet-writer";
import { expect, test } from "vitest";
import { spellNumber } from "../../../lib/formats/values/numbers";
import { findType } from "../../../lib/formats/values/types";
import { read } from "../../support/read";

const RUNS = Number(process.env.CCF_TEST_RUNS ?? 1);
const check = (arbitrary, numRuns, holds) =>
  fc.assert(fc.asyncProperty(arbitrary, holds), { seed: 27, numRuns: RUNS * numRuns, endOnFailure: true });
const some = (...values) => fc.constantFrom(...values);
const joined = (...pieces) => fc.array(some(...pieces), { maxLength: 24, size: "max" }).map((all) => all.join(""));
const many = (arbitrary) => fc.array(arbitrary, { minLength: 1, maxLength: 150, size: "max" });
const lines = (rows) => rows.map((row) => `${JSON.stringify(row)}\n`).join("");

const FORMATS = {
  csv: (values) => `id,v\n${values.map((v, id) => `${id},"${v}"\n`).join("")}`,
  jsonl: (values) => lines(values.map((v, id) => ({ id, v }))),
  parquet: (values) => {
    const id = { name: "id", data: [...values.keys()], type: "INT32" };
    return new Uint8Array(parquetWriteBuffer({ columnData: [id, { name: "v", data: values, type: "STRING" }] }));
  },
};

/** For each record, its values as they are compared. The mark between parts is shown as +. */
async function valuesOf(content, linkOn, options = {}) {
  const found = [];
  for (const pair of (await read(content, { id: "id", linkOn, sep: ",", listSep: "", ...options })).pairs) {
    const [id, node] = pair.split("\t");
    found[id] ??= [];
    if (node !== id) found[id].push(node.slice(2).replaceAll("\ufffd", "+"));
  }
  return found;
}

function isPlaceholder(value) {
  const signs = [...value].filter((sign) => /[\p{L}\p{N}]/u.test(sign));
  return (
    signs.length === 0 ||
    (signs.length >= 6 && signs.every((sign) => sign === "0")) ||
    /^(n\/?a|n\.a\.?|nan)$/i.test(value)
  );
}

/** Each value in each format must be compared as the model says. */
function holdTo(model, arbitrary, linkOn, options) {
  return check(fc.tuple(some(...Object.values(FORMATS)), many(arbitrary)), 15, async ([write, values]) => {
    const expected = values.map((value) => [model(value)].filter((compared) => !isPlaceholder(compared)));
    expect(await valuesOf(write(values), linkOn, options)).toEqual(expected);
  });
}

/** Unicode's case folding, where it is not lower case, for the letters below. */
const FOLDS = { ß: "ss", ẞ: "ss", ς: "σ", ᾳ: "αι" };
const LETTERS = ["a", "Z", "n", "N/", "A", "@", "[", "0", "7", ".", "example.com", " ", "  ", "\t", "\u00a0", "\u2003"];
const OTHER_LETTERS = [..."ÉéßẞΣςᾳıİЖж李ﬁＡ①µ½😀", "e\u0301", "E\u0308", "\u2028"];

function foldText(text) {
  const folded = [...text.normalize("NFKC")].map((letter) => FOLDS[letter] ?? letter.toLowerCase()).join("");
  return folded.normalize("NFKC").split(/\s+/).filter(Boolean).join(" ");
}

test.for([
  ["ASCII", LETTERS.slice(0, -2)],
  ["Latin-1", [...LETTERS.slice(0, -2), "É", "é", "Ø", "ÿ"]],
  ["any script", [...LETTERS, ...OTHER_LETTERS]],
])("text in %s is folded", ([, letters]) => holdTo(foldText, joined(...letters), "v:text"));

test("an exact value is only trimmed", () =>
  holdTo((value) => value.trim(), joined("a", "N", "/A", "0", "000", "-", " ", "É", "—"), "v"));

function readPhone(value, code) {
  const text = foldText(value);
  if (/\p{L}|[٠-٩]/u.test(text)) return text;
  const digits = text.replace(/^(\d+)\.0$/, "$1").replace(/\D/g, "");
  if (!code || !/[1-9]/.test(digits)) return digits;
  const isBare = code === "1" && digits.length === 10;
  const exitCode = (code === "1" ? /^00|^011(?=.)/ : /^00/).exec(digits)?.[0];
  const whole = exitCode
    ? digits.slice(exitCode.length)
    : /^0/.test(digits)
      ? code + digits.slice(1)
      : isBare
        ? 1 + digits
        : digits;
  if (!whole.startsWith(code)) return whole;
  const national = whole.slice(code.length);
  if (/^0*$/.test(national)) return national;
  return code + (code === "1" ? national : national.replace(/^0/, ""));
}

test.for([undefined, "1", "44", "999"])("phone numbers are their digits, with the country code %s", (countryCode) => {
  const start = some("", "0", "00", "+", "+44 ", "0044", "+44 (0)", "+999", "+1 ");
  const rest = fc.oneof(
    joined("0", "1", "44", "999", "20794", "-", " ", "(", ")"),
    joined("5", "0", "X", "–", "５", "٣"),
  );
  const phones = fc.tuple(start, rest).map((parts) => parts.join(""));
  return holdTo((value) => readPhone(value, countryCode), phones, "v:phone", { countryCode });
});

test("a phone number may be a float or be dialled from North America, and a country's code alone is none", async () => {
  const content = FORMATS.csv(["5550100002.0", "555.010.0", "011 44 20 7946 0000", "+1"]);
  const expected = [["15550100002"], ["5550100"], ["442079460000"], []];
  expect(await valuesOf(content, "v:phone", { countryCode: "1" })).toEqual(expected);
});

const MONTHS = "January February March April May June July August September October November December".split(" ");
const two = (number) => String(number).padStart(2, "0");
const CLEAR = [
  (y, m, d) => `${y}-${two(m)}-${two(d)}`,
  (y, m, d) => `${y}/${m}/${d}`,
  (y, m, d) => `${y}${two(m)}${two(d)}`,
  (y, m, d) => `${d} ${MONTHS[m - 1].slice(0, 3)} ${y}`,
  (y, m, d) => `${two(d)}-${MONTHS[m - 1].slice(0, 3).toUpperCase()}-${y}`,
  (y, m, d) => `${d}th of ${MONTHS[m - 1]} ${y}`,
  (y, m, d) => `Monday, ${MONTHS[m - 1]} ${d}th, ${y}`,
];
const TIMES = [
  "",
  "",
  " 00:00:00",
  "T00:00:00.000Z",
  " 00:00",
  " 12:00:00 AM",
  "T00:00:00+01:00",
  " 00:00:00 +0000 UTC",
];
const anyDay = fc.tuple(
  ...[
    [1900, 2030],
    [1, 12],
    [1, 28],
  ].map(([min, max]) => fc.integer({ min, max })),
);

test.for([
  ["date", []],
  ["dmy", [(y, m, d) => `${two(d)}/${two(m)}/${y}`, (y, m, d) => `${d}.${m}.${y}`]],
  ["mdy", [(y, m, d) => `${m}/${d}/${y}`, (y, m, d) => `${two(m)}-${two(d)}-${y}`]],
])("the type %s gives the day of each form", ([type, forms]) => {
  const dates = many(fc.tuple(anyDay, some(...CLEAR, ...forms), some(...TIMES)));
  return check(fc.tuple(some(...Object.values(FORMATS)), dates), 10, async ([write, all]) => {
    const content = write(all.map(([day, form, time]) => form(...day) + time));
    expect(await valuesOf(content, `v:${type}`)).toEqual(all.map(([day]) => [CLEAR[0](...day)]));
  });
});

test("what is no day equals only its like", async () => {
  const values = [
    "4/3/1970",
    "04.03.1970 00:00",
    "3/4/1970",
    "1970-03-04 09:30",
    "Spring 1970",
    "0000-00-00",
    "99/99/9999",
  ];
  const compared = ["04/03/1970", "04/03/1970", "03/04/1970", values[3], "spring 1970", undefined, values[6]];
  expect((await valuesOf(FORMATS.csv(values), "v:date")).map(([value]) => value)).toEqual(compared);
});

test("placeholders link nothing and are counted, but for words in a compound key, and under :exact", async () => {
  const digests = [
    ["md5", "hex"],
    ["sha1", "hex"],
    ["sha256", "base64"],
  ].map(([name, form]) => createHash(name).digest(form));
  const words = ["N/A", "nOnE", "Unknown", "undefined", "FALSE", "Not Available"];
  const always = ["-", "?!", "—", "000000", "+00 (000) 0", ...digests, digests[0].toUpperCase()];
  const content = lines([...words, ...always, "0", "00000", "nano"].map((v, id) => ({ id, v, w: "x" })));
  const count = async (linkOn) => (await read(content, { id: "id", linkOn })).skipped.placeholders;
  for (const linkOn of ["v", "v:text", "v/w", "v:date", "v,v+w"])
    expect(await count(linkOn)).toBe(words.length + always.length);
  expect(await count("v+w")).toBe(always.length);
  expect(await count("v:exact")).toBe(undefined);
});

test.for([
  ["exact", "token 3 user_id email_md5 EmailSHA256 phoneHash username filename country"],
  ["text", "Email e-mail traits.email FirstName firstname LASTNAME emails addresses workemail givenname birth_city"],
  ["phone", "tel Mobile company_phone phoneNumber phonenumber homephone phoneno fax2"],
  ["date", "DOB born date_of_birth birthdate last_login_date"],
])("names give the type %s", ([type, names]) => {
  for (const name of names.split(" ")) expect([name, findType(name)]).toEqual([name, type]);
});

test("bytes that are not UTF-8 keep all but the case of ASCII's letters", async () => {
  const content = Buffer.from("id,v\n0,Ab\xe9\n1,aB\xe8\n2,\xc3\x89\n3,aB\xe9\n", "latin1");
  const { edges, pairs } = await read(content, { id: "id", linkOn: "v:text", encoding: "bytes" });
  expect([edges, pairs[0].slice(4, 6), pairs[2].slice(4)]).toEqual([4, "ab", "é"]);
});

test("a number has one text, however it is written", () => {
  const zeros = fc.nat(30);
  const holds = (sign, digits, shift, more) => {
    const written = `${sign}${digits}.${"0".repeat(more + 1)}e${shift}`;
    expect(spellNumber(written)).toBe(spellNumber(`${sign}${digits}${"0".repeat(more)}E${shift - more}`));
    expect(spellNumber(written)).toMatch(/^-?(0|[1-9]\d*)(\.\d*[1-9])?$/);
    expect(Number(spellNumber(written))).toBe(Number(written) + 0);
  };
  fc.assert(fc.property(some("", "-"), fc.nat(), fc.integer({ min: -30, max: 30 }), zeros, holds), { seed: 27 });
});

test("numbers and MongoDB's wrappers stand for their values", async () => {
  const values = {
    1.5: ["1.50", "15e-1", '{"$numberDouble":"1.5"}', '{ "$numberDecimal": "1.500" }'],
    7: ["7.0", '{"$numberInt":"7"}', '[{"$numberLong":"7"}]', '"7"'],
    "1970-03-04": ['{"$date":"1970-03-04T00:00:00Z"}', '{"$date":{"$numberLong":"5356800000"}}'],
  };
  for (const [value, forms] of Object.entries(values)) {
    const content = forms.map((form, id) => `{"id":{"$oid":"${id}"},"v":${form}}\n`).join("");
    expect(await valuesOf(content, value.includes("-") ? "v:date" : "v")).toEqual(forms.map(() => [value]));
  }
  expect((await read('{"id":{"$oid":"a"},"v":1}\n', { id: "id.$oid", linkOn: "v" })).edges).toBe(1);
});

test("--list-sep cuts cells, also those of printed arrays", () => {
  const pieces = fc.array(some("a", "b c", "12", "É", "null"), { maxLength: 5 });
  const forms = some(
    (all) => all.join(","),
    (all) => `${all.join(" , ")},`,
    (all) => `{${all}}`,
    (all) => `[${all.map((piece) => `'${piece}'`).join(", ")}]`,
  );
  return check(fc.tuple(some(...Object.values(FORMATS)), many(fc.tuple(pieces, forms))), 10, async ([write, cells]) => {
    const found = await valuesOf(write(cells.map(([all, form]) => form(all))), "v", { listSep: "," });
    expect(found).toEqual(cells.map(([all]) => all.filter((piece) => piece !== "null")));
  });
});

const optional = (name, more) => ({ name, repetition_type: "OPTIONAL", ...more });
const string = (name) => optional(name, { type: "BYTE_ARRAY", converted_type: "UTF8" });
const listOf = (name) => [
  optional(name, { converted_type: "LIST", num_children: 1 }),
  { name: "list", repetition_type: "REPEATED", num_children: 1 },
];
const NESTED = [
  { name: "root", num_children: 2 },
  optional("id", { type: "INT32" }),
  ...[...listOf("a"), optional("element", { num_children: 2 }), string("x"), ...listOf("y"), string("element")],
];

test.for(["jsonl", "parquet"])("fields of one list in %s are paired by element, unless none has them all", (format) => {
  const element = fc.record({
    x: some("p", "q", "-", null),
    y: fc.option(fc.array(some("1", "2", null), { maxLength: 2 })),
  });
  const lists = many(fc.option(fc.array(fc.option(element), { maxLength: 4 })));
  const combine = (all) =>
    all
      .flatMap((one) => one?.x ?? [])
      .flatMap((x) => all.flatMap((one) => one?.y ?? []).flatMap((y) => (y ? [`${x}+${y}`] : [])));
  return check(lists, 8, async (some) => {
    const rows = [[{ x: "p", y: ["1"] }], ...some];
    const columnData = [
      { name: "id", data: [...rows.keys()] },
      { name: "a", data: rows },
    ];
    const content =
      format === "jsonl"
        ? lines(rows.map((a, id) => ({ id, a })))
        : new Uint8Array(parquetWriteBuffer({ columnData, schema: NESTED }));
    const expected = rows.map((all) => {
      const paired = (all ?? []).flatMap((one) => combine([one]));
      return (paired.length > 0 ? paired : combine(all ?? [])).filter((value) => !value.startsWith("-"));
    });
    expect(await valuesOf(content, "a.x+a.y")).toEqual(expected);
  });
});

test("a long list of objects gives a value for each, where two long lists would give too many", async () => {
  const a = Array.from({ length: 5000 }, (_, x) => ({ x, y: x }));
  const content = lines([{ id: 0, a, b: a }]);
  expect((await read(content, { id: "id", linkOn: "a.x+a.y" })).edges).toBe(5000);
  await expect(read(content, { id: "id", linkOn: "a.x+b.y" })).rejects.toThrow(/more than 65,536 values/);
});
