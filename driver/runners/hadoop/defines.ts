// The settings that right labels depend on, and the user's `-D` options, which may not touch them.
import { type CcfError, usageError } from "../../../lib/base/errors";
import { quote } from "../../../lib/base/text";
import type { Shuffle } from "../runner";
import { readSettings, type Settings } from "../settings";
import { describeShuffle, readShuffle } from "../shuffles";

const REDUCER_COUNTS: string[] = ["mapreduce.job.reduces", "mapred.reduce.tasks"];

/** Encrypts what a job sorts and shuffles on the workers' disks. */
export const ENCRYPTED_SHUFFLE = "mapreduce.job.encrypted-intermediate-data";

/** These drop, cut or join records whatever their value, so they cannot be pinned. Tasks check that they are not set. */
export const UNSET: Settings = {
  "textinputformat.record.delimiter": "",
  "mapreduce.input.pathFilter.class": "",
  "mapred.combiner.class": "",
  "stream.io.identifier.resolver.class": "",
};

/** The older names of pinned settings, what the streaming command sets itself, and the tasks' own variables. */
const RESERVED: RegExp[] = [
  /^(stream\.(num|map|reduce|combine|recordreader)\.|stream\.addenvironment$|CCF[^A-Za-z0-9])/,
  /(textoutputformat|key\.field)\.separator$|linerecordreader\.maxlength$|key\.partitioner\.options$/,
  /\.(comparator|groupfn|pathFilter|combine|partitioner|(in|out)put\.?format)\.class$/,
  /^mapred\.(skip\.|max\.\w+\.failures\.percent$|output\.compress$|input\.dir$)/,
  /^mapreduce\.(input\.fileinputformat\.inputdir|map\.input\.(file|start|length))$/,
];

/** What a job sets over the site's values and the user's. */
export function pinSettings(shuffle: Shuffle | undefined): Settings {
  if (shuffle === undefined) return readSettings("job.xml");
  // If a site has this older setting, the partitioner takes it instead of its options.
  const older = { "num.key.fields.for.partition": String(describeShuffle(shuffle).partitionFields) };
  return { ...readSettings("job.xml"), ...readShuffle(shuffle), ...older };
}

/** They win over the driver's tuning. */
export function parseDefines(defines: string[] = []): Settings {
  const pinned = pinSettings("secondary");
  const settings: Settings = {};
  for (const define of defines) {
    const [, name, value] = /^([^=\s]+)=(.*)$/s.exec(define) ?? [];
    const refuse = (reason: string): CcfError => usageError(`-D ${quote(define)}: ${reason}`);
    if (name === undefined) throw refuse("expected key=value.");
    if (REDUCER_COUNTS.includes(name)) throw refuse("each job needs its own count. Use --reducers.");
    const isReserved = Object.hasOwn(UNSET, name) || RESERVED.some((pattern) => pattern.test(name));
    if (Object.hasOwn(pinned, name) ? pinned[name] !== value : isReserved) {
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
