import { CcfError, Exit } from "../../../lib/base/errors";
import { quote } from "../../../lib/base/text";
import { readSettings, type Settings } from "../settings";
import { readShuffle } from "../shuffles";

const REDUCER_COUNTS: string[] = ["mapreduce.job.reduces", "mapred.reduce.tasks"];

/** Settings that would change the rows that tasks read and write, or their order. */
const ROW_SETTINGS =
  /^stream\.(num\.|.*\.separator$)|textoutputformat\.separator|record\.delimiter|\.comparator\.class/;

/** The user's `-D` options. They win over the driver's tuning, but may not touch what right labels depend on. */
export function parseDefines(defines: string[] = []): Settings {
  const fixed = { ...readSettings("job.xml"), ...readShuffle("secondary") };
  const settings: Settings = {};
  for (const define of defines) {
    const [, name, value] = /^([^=\s]+)=(.*)$/s.exec(define) ?? [];
    const refuse = (reason: string): CcfError => new CcfError(Exit.usage, `-D ${quote(define)}: ${reason}`);
    if (name === undefined) throw refuse("expected key=value.");
    if (REDUCER_COUNTS.includes(name)) throw refuse("each job needs its own count. Use --reducers.");
    if (name in fixed ? fixed[name] !== value : ROW_SETTINGS.test(name)) {
      throw refuse("the jobs depend on this setting. Leave it out.");
    }
    settings[name] = value;
  }
  return settings;
}

/** Settings as options of any Hadoop command. */
export function toDefineArgs(settings: Settings): string[] {
  return Object.entries(settings).flatMap(([name, value]) => ["-D", `${name}=${value}`]);
}
