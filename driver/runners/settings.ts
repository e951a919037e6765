import { readFileSync } from "node:fs";
import { confPath } from "../base/paths";

/** Hadoop settings, by name. */
export type Settings = Record<string, string>;

/** The properties of a configuration file as this project or Hadoop itself writes it: name first, no elements inside. */
export function parseSettings(xml: string): Settings {
  const properties = xml.replace(/<!--.*?-->/gs, "").matchAll(/<name>([^<]*)<\/name>\s*<value>([^<]*)<\/value>/g);
  return Object.fromEntries(
    [...properties].map(([, name, value]) => [
      name,
      value.replace(/&#(\d+);/g, (_, code) => String.fromCharCode(Number(code))),
    ]),
  );
}

/** The settings in a file of hadoop-conf/. */
export function readSettings(name: string): Settings {
  return parseSettings(readFileSync(confPath(name), "utf8"));
}
