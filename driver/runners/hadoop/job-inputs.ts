// A job's inputs as options of the streaming command.
import { basename } from "node:path";
import { MiB } from "../../../lib/base/bytes";
import { usageError } from "../../../lib/base/errors";
import { quote } from "../../../lib/base/text";
import { OFFSETS_VARIABLE } from "../../../lib/task/offsets";
import { pathToRead } from "../../storage/hadoop/paths";
import type { Dataset, Job, RawInput } from "../runner";
import type { Settings } from "../settings";

/** More files than this, of less than this size on average, share tasks: each would cost a container. */
const MANY_FILES = 32;
const SMALL_FILE_BYTES: number = 16 * MiB;

/** More paths than this travel in a file, since a command's length is limited. */
const MOST_PATH_ARGS = 200;

/** With these a mapper's input is each file's bytes and one more LF, since a CR ends no record and no file is cut. */
const WHOLE_FILES: Settings = {
  "textinputformat.record.delimiter": "\n",
  "mapreduce.input.fileinputformat.split.minsize": "9223372036854775807",
  // Only small files that share a task heed this.
  "mapreduce.input.fileinputformat.split.maxsize": String(4 * SMALL_FILE_BYTES),
};

export interface JobInputs {
  args: string[];
  settings: Settings;
  /** A configuration file with the paths that are not among `args`. */
  list?: string;
}

function isHidden(path: string): boolean {
  return /^[._]/.test(basename(path));
}

function listPaths(input: Dataset | RawInput): string[] {
  if (input.kind === "dataset") return [pathToRead(input.path) + (isHidden(input.path) ? "/part-*" : "")];
  const hidden = input.files.find(isHidden);
  if (hidden === undefined) return input.files.map(pathToRead);
  throw usageError(`Hadoop skips files whose names start with _ or a dot: ${quote(hidden)}. Rename it.`);
}

function findCommonFolder([first, ...others]: string[]): string {
  let folder = first;
  do folder = folder.slice(0, folder.lastIndexOf("/", folder.length - 2) + 1);
  while (folder.length > 1 && !others.every((path) => path.startsWith(folder)));
  return folder;
}

function combineSmallFiles({ files, bytes, whole, needsPaths }: RawInput): string[] {
  const size = whole ? (whole.largest ?? SMALL_FILE_BYTES) : bytes / files.length;
  if (needsPaths || files.length <= MANY_FILES || size >= SMALL_FILE_BYTES) return [];
  // Hadoop would name a split's first file, and a bad line of another would be blamed on it. -cmdenv takes no blanks.
  const place = `${findCommonFolder(files).replace(/[\s$]/g, "?")}*`;
  return [
    ...["-inputformat", "org.apache.hadoop.mapred.lib.CombineTextInputFormat"],
    ...["-cmdenv", `mapreduce_map_input_file=${place}`, "-cmdenv", "mapreduce_map_input_start=0"],
    ...["-cmdenv", `${OFFSETS_VARIABLE}=1`],
  ];
}

function writeList(paths: string[]): string {
  const list = paths.map((path) => path.replace(/[\\,]/g, "\\$&")).join(",");
  const value = list.replace(/[&<>]/g, (char: string): string => `&#${char.charCodeAt(0)};`);
  return `<configuration><property><name>mapreduce.input.fileinputformat.inputdir</name><value>${value}</value></property></configuration>`;
}

export function describeInputs({ inputs }: Job): JobInputs {
  const paths = inputs.flatMap(listPaths);
  // Streaming adds its -input paths to those that the configuration already has.
  const listed = paths.length > MOST_PATH_ARGS ? paths.splice(1) : undefined;
  const format = inputs[0]?.kind === "raw" ? combineSmallFiles(inputs[0]) : [];
  // Mappers check each file's header, and only the lines' offsets tell them where a file starts.
  const settings: Settings = format.length > 0 ? { "stream.map.input.ignoreKey": "false" } : {};
  return {
    args: [...paths.flatMap((path) => ["-input", path]), ...format],
    settings: inputs[0]?.kind === "raw" && inputs[0].whole ? { ...settings, ...WHOLE_FILES } : settings,
    list: listed && writeList(listed),
  };
}
