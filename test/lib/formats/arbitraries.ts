// Layouts, and text that is mostly clean but holds every kind of thing that a reader must look at twice.
import fc from "fast-check";
import { ANY_WIDTH, PLAIN_LAYOUT } from "../../../lib/formats/text/layout";

const integer = fc.oneof(fc.nat(30), fc.nat(2_000_000_000), fc.bigInt(-(10n ** 22n), 10n ** 22n)).map(String);
const word = fc.constantFrom("ann", "bo", "a b", "user-0001@example.com", "caf\xc3\xa9", "\xe6\x97\xa5", "007", "x");
const odd = fc.constantFrom(
  ...[
    "",
    " ",
    "  7",
    "7 ",
    "\\N",
    "NULL",
    "NA",
    "src",
    "dst",
    "Title",
    "from",
    "to",
    "user_id",
    "idLeft",
    "a",
    "e",
    "c",
  ],
  ...[
    "#",
    "#go",
    "# note",
    "%",
    "%%",
    "//",
    "1.0",
    "12.00",
    "1.2E+11",
    "1e+05",
    "-0",
    "-",
    "+1",
    "0.5",
    "0,5",
    ".5",
    "5.",
  ],
  ...["0.49999999999999999999", "0.50000000000000001", "1e-3", "inf", "\x00", "\x01", "\x1a", "\x7f", "a\tb", "\x0b"],
  ...[
    "caf\xe9",
    "\x81",
    "\xa0",
    "\xc2\xa0",
    "x\xc2\xa0",
    "\xc2\xa0x",
    "\xc3\xa0",
    "\xef\xbb\xbf",
    "\xef\xbb\xbf7",
    "7\xef\xbb\xbf",
  ],
  ...[
    "\xef\xbf\xbd",
    '"',
    '""',
    '"""',
    '27"',
    '"Jay" Doe',
    '"a""b"',
    '"a\nb"',
    '"a\r\n# b,"',
    '"a',
    'b"',
    '" 7 "',
    ' "7" ',
    '"#x"',
  ],
  ...['"a\\"b"', '"a\\""', '"a\\"', '"\\", b\\\\"', "Total", "(3", "rows)", "...", "3 rows", "SQL>", "-----"],
  ...['"a,b"', '"a;b c"', "x".repeat(4096), "x".repeat(4097)],
);
const quoted = fc.oneof(integer, word).map((cell) => `"${cell}"`);
const cell = fc.oneof(
  { weight: 12, arbitrary: integer },
  { weight: 3, arbitrary: word },
  { weight: 3, arbitrary: quoted },
  { weight: 4, arbitrary: odd },
);

const common = {
  separator: fc.constantFrom("\t", " ", ",", ";", "\x01", "::"),
  quotes: fc.boolean(),
  comments: fc.constantFrom(undefined, undefined, [], ["#"], ["//"], ["1", '"']),
  encoding: fc.constantFrom(...[{ kind: "utf8" }, { kind: "utf8" }, { kind: "bytes" }, { kind: "decoded" }], {
    kind: "code-page",
    upperHalf: "ж".repeat(128),
  }),
  headings: fc.constantFrom([], ["Title"], ["src,dst", "src\tdst", "src dst"], ["1,2", "1\t2"]),
};
const shape = fc.constantFrom(
  { kind: "edges", columns: [0, 1], minCells: 2, maxCells: 2 },
  { kind: "edges", columns: [0, 1], minCells: 2, maxCells: 2, idNames: ["src", "dst"] },
  { kind: "edges", columns: [0, 1], minCells: 2, maxCells: 3 },
  { kind: "edges", columns: [0, 1], minCells: 3, maxCells: 3 },
  { kind: "edges", columns: [2, 1], minCells: 3, maxCells: ANY_WIDTH },
  { kind: "edges", columns: [0, 1], scoreColumn: 2, minCells: 3, maxCells: 3 },
  { kind: "edges", columns: [1, 2], scoreColumn: 0, minCells: 3, maxCells: 4 },
  { kind: "edges", columns: [0, 1], minCells: 2, maxCells: 2, isNumeric: true },
  { kind: "edges", columns: [0, 1], minCells: 2, maxCells: 3, rowShape: { width: 2, startsWithIntegers: true } },
  { kind: "edges", columns: [0, 1], minCells: 2, maxCells: ANY_WIDTH, isVerbatim: true },
  { kind: "cliques", columns: [], minCells: 1, maxCells: ANY_WIDTH },
  { kind: "list", columns: [0], minCells: 1, maxCells: ANY_WIDTH },
  { kind: "list", columns: [0], minCells: 1, maxCells: ANY_WIDTH, separator: "" },
  ...["ae", " ae", undefined].map((prefixes) => ({
    ...{ kind: "numbered", columns: [0, 1], minCells: 2, maxCells: ANY_WIDTH },
    ...{ prefixes, separator: " ", quotes: false, comments: ["c", "%"], headings: [] },
  })),
  {
    ...{ kind: "numbered", columns: [0, 1], scoreColumn: 2, minCells: 3, maxCells: ANY_WIDTH },
    ...{ prefixes: "ae", separator: " ", quotes: false, comments: ["c", "%"] },
  },
  PLAIN_LAYOUT,
);
const layout = fc.tuple(fc.record(common), shape).map(([dialect, rest]) => ({ ...dialect, ...rest }));

const setup = fc.record({
  nulls: fc.constantFrom(undefined, undefined, [], ["0", "x"]),
  excluded: fc.constantFrom([], [], ["ann", "caf\xc3\xa9"], ["7"]),
  minScore: fc.constantFrom(0.5, 7, -1),
  maxScore: fc.constantFrom(undefined, undefined, 7),
});

const slots = (count) => Array.from({ length: count }, () => ({ option: "" }));
const key = (isCompound, ...slots) => ({
  name: "",
  slots,
  isCompound,
  parts: slots.map(() => ({ type: "text", placeholders: "all" })),
});
const linking = fc.constantFrom(
  { mode: "edges", columns: slots(3), idSlots: 2, kinds: ["shop", 2] },
  { mode: "cliques", columns: slots(3), idSlots: 3 },
  { mode: "records", columns: slots(3), idSlots: 1, keys: [key(false, 1, 2), key(true, 2, 1)] },
);
const linkedShape = fc.constantFrom(
  { kind: "edges", columns: [0, 1, 2], minCells: 3, maxCells: 3, idNames: ["src", "dst", "7"] },
  { kind: "edges", columns: [2, 0, 1], minCells: 3, maxCells: ANY_WIDTH, isNumeric: true },
  { kind: "edges", columns: [1, 0, 3], scoreColumn: 2, minCells: 4, maxCells: 4 },
);
const linked = fc
  .tuple(fc.record(common), linkedShape, setup, linking)
  .map(([dialect, rest, setup, linking]) => ({ layout: { ...dialect, ...rest }, setup: { ...setup, linking } }));

const line = fc.record({
  cells: fc.array(cell, { minLength: 4, maxLength: 4 }),
  more: fc.constantFrom(0, 0, 0, 0, 0, 0, 1, -1, 2),
  padding: fc.constantFrom("", "", "", "", "", "", "", " ", "\t"),
  ending: fc.constantFrom("\n", "\n", "\n", "\r\n", "\r"),
});

/** A layout, a setup, and latin1 text for them that ends with a line break. */
export const sample = fc
  .tuple(
    fc.oneof({ arbitrary: fc.record({ layout, setup }), weight: 3 }, linked),
    fc.array(line, { minLength: 1, maxLength: 12 }),
  )
  .map(([{ layout, setup }, lines]) => {
    const prefix = layout.prefixes?.[0] === "a" ? "a " : "";
    const spell = ({ cells, more, padding, ending }) =>
      prefix + cells.slice(0, layout.minCells + more).join(layout.separator + padding) + ending;
    return { layout, setup, text: lines.map(spell).join("") };
  })
  // A block of our own rows that starts with three cells is read as rows with entities, and no file has both sorts.
  .filter(
    ({ layout, text }) => layout.kind !== "plain" || !text.split("\n").some((row) => row.split("\t").length === 3),
  );
