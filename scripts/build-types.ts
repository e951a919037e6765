// Writes the library's declarations to dist/types: those of driver/index.ts, and only the files that they import.
import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";

const root: string = join(__dirname, "..");
const target: string = join(root, "dist/types");
const all: string = mkdtempSync(join(tmpdir(), "ccf-types-"));

function keep(module: string): void {
  const file = `${module}.d.ts`;
  if (existsSync(join(target, file))) return;
  cpSync(join(all, file), join(target, file));
  for (const [, path] of readFileSync(join(all, file), "utf8").matchAll(/from "(\.[^"]*)"/g))
    keep(join(dirname(module), path));
}

try {
  const compilerOptions = {
    noEmit: false,
    noCheck: true,
    declaration: true,
    emitDeclarationOnly: true,
    stripInternal: true,
    rootDir: root,
    outDir: all,
    types: [],
  };
  const config = {
    extends: join(root, "tsconfig.json"),
    compilerOptions,
    include: [],
    files: [join(root, "driver/index.ts")],
  };
  writeFileSync(join(all, "tsconfig.json"), JSON.stringify(config));
  execFileSync(join(root, "node_modules/.bin/tsc"), ["--project", all], { stdio: ["ignore", 2, 2] });
  rmSync(target, { recursive: true, force: true });
  keep("driver/index");
} finally {
  rmSync(all, { recursive: true });
}
