import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { ccf, scratch, tsv, utf8 } from "../support/ccf";
import { expectedRows } from "../support/oracle";
import { AS_IT_STANDS, succeed, TRICKY_IDS } from "./programs";

/** With no window, LibreOffice must be told the encoding. */
const AS_UTF8 = "--infilter=CSV:44,34,76";
/** Saves each cell as it is shown, with TABs between them, in UTF-8. */
const AS_SHOWN = "csv:Text - txt - csv (StarCalc):9,34,76,1,,0,false,true,true";

test("LibreOffice shows each ID of the excel form unchanged, where it rewrites those of plain CSV", async () => {
  const edges = TRICKY_IDS.map((id, i) => [utf8(id), utf8(TRICKY_IDS[i - (i % 2)])]);
  const cwd = scratch({ "e.tsv": tsv(edges) });
  for (const form of ["excel", "csv"]) {
    const { stdout } = await ccf(["run", "e.tsv", ...AS_IT_STANDS, "--write-as", form, "--accept", "formulas"], {
      cwd,
    });
    writeFileSync(join(cwd, `${form}.csv`), stdout, "latin1");
  }
  const options = [`-env:UserInstallation=file://${cwd}/profile`, "--headless", AS_UTF8, "--outdir", "shown"];
  await succeed("soffice", ["--convert-to", AS_SHOWN, ...options, "excel.csv", "csv.csv"], { cwd });
  const shown = (form) =>
    parse(readFileSync(join(cwd, "shown", `${form}.csv`)), { delimiter: "\t", bom: true, relax_column_count: true });

  const [header, ...rows] = shown("excel").map((cells) => utf8(cells.join("\t")));
  expect([header, rows.sort()]).toEqual(["node\tcomponent", expectedRows(edges)]);
  for (const id of ["=1+1", "007", "1234567890123456789"]) expect(shown("csv").flat()).not.toContain(id);
});
