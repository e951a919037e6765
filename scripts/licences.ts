// The licences of the libraries that the build copies into dist/.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

/** `sources` are the paths, from `root`, of all that was bundled. */
export function collectLicences(root: string, sources: string[]): string {
  const folders = new Set(sources.flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []));
  const texts = [...folders].sort().map((folder: string): string => {
    const read = (file: string): string => readFileSync(join(root, folder, file), "utf8");
    const { name, version } = JSON.parse(read("package.json"));
    const file = readdirSync(join(root, folder)).find((entry) => /^licen[cs]e/i.test(entry));
    if (file === undefined) throw new Error(`${name} has no file with its licence.`);
    return `==== ${name} ${version} ====\n\n${read(file).trim()}\n`;
  });
  return ["The programs in this folder hold code of these libraries.\n", ...texts].join("\n");
}
