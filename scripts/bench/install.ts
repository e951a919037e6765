// The peers' packages, in the cache and apart from the product's dependencies.
import { existsSync, mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type Bench, CACHE, tell } from "./bench";
import { measure } from "./measure";

const VENV: string = join(CACHE, "python");
export const PYTHON: string = join(VENV, "bin", "python");
export const JARS: string = join(CACHE, "jars");

/** A failed step is not tried again in the same run. */
const steps: Map<string, Promise<void>> = new Map();

async function runStep(marker: string, argv: string[], bench: Bench): Promise<void> {
  if (existsSync(marker)) return;
  tell(`installing: ${argv.join(" ")}`);
  await measure({ argv }, bench.scratch, bench);
  writeFileSync(marker, "");
}

/** Runs a command unless its folder notes that it once succeeded. */
function install(folder: string, name: string, argv: string[], bench: Bench): Promise<void> {
  mkdirSync(folder, { recursive: true });
  const marker = join(folder, `.has-${name.replace(/[^\w.]+/g, "-")}`);
  const step = steps.get(marker) ?? runStep(marker, argv, bench);
  steps.set(marker, step);
  return step;
}

export async function installPython(packages: string[], bench: Bench): Promise<void> {
  await install(VENV, "venv", ["python3", "-m", "venv", VENV], bench);
  if (packages.length === 0) return;
  await install(VENV, packages.join(), [PYTHON, "-m", "pip", "install", "--quiet", ...packages], bench);
}

export function installJar(artifact: string, bench: Bench): Promise<void> {
  const argv = ["mvn", "-q", "-B", "dependency:copy", `-Dartifact=${artifact}`, `-DoutputDirectory=${JARS}`];
  return install(JARS, artifact, argv, bench);
}

/** Those of the named Python packages that are installed, as `name version`. */
export function listVersions(names: string[]): string[] {
  const lib = join(VENV, "lib");
  const entries = existsSync(lib)
    ? readdirSync(lib).flatMap((name) => readdirSync(join(lib, name, "site-packages")))
    : [];
  return entries
    .map((entry) => /^(\w+)-(.+)\.dist-info$/.exec(entry)?.slice(1) ?? [])
    .filter(([name]) => names.includes(name))
    .map((parts) => parts.join(" "));
}
