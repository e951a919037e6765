// The line of DuckDB in docs/rules.md, as it stands there.
import { cpSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { bundle, ROOT, scratch } from "../support/ccf";
import { blocksOf } from "../support/pages";
import { python, succeed } from "./programs";

test("DuckDB joins the people back to their visits", async () => {
  const cwd = scratch();
  cpSync(join(ROOT, "examples"), join(cwd, "examples"), { recursive: true });
  await succeed("sh", ["-ec", `ccf() { "${bundle("ccf")}" "$@"; }\n${blocksOf("docs/rules.md")[0]}`], { cwd });
  const program = "import duckdb, sys\nfor row in duckdb.sql(sys.argv[1]).fetchall(): print(*row, sep='  ')";
  const rows = await python(["-c", program, blocksOf("docs/rules.md", "sql")[0]], cwd);
  expect(blocksOf("docs/rules.md", "text")).toContain(rows);
});
