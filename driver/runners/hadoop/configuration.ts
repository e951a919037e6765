// The site's settings of Hadoop's file systems.
import type { Context } from "../../base/log";
import { askTool, isNoise, toolFailure } from "../../storage/hadoop/tools";
import { parseSettings, type Settings } from "../settings";

/** Hadoop prints its own configuration, and needs no cluster for that. Variables in the values are filled in. */
export async function askConfiguration({ signal }: Context): Promise<Settings> {
  const answer = await askTool("hadoop", ["org.apache.hadoop.conf.Configuration"], { signal, onErrorLine: isNoise });
  if (answer.code !== 0) throw toolFailure("reading Hadoop's configuration", answer);
  const settings = parseSettings(answer.output);
  const lookUp = (whole: string, name: string): string =>
    settings[name] ?? process.env[name.slice("env.".length)] ?? whole;
  return Object.fromEntries(
    Object.entries(settings).map(([name, value]) => [name, value.trim().replace(/\$\{([^}]+)\}/g, lookUp)]),
  );
}
