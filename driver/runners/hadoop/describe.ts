import { findUtf8Locale, isAscii } from "../../../lib/base/java-locale";
import { shellWords } from "../../base/shell";
import { type Command, INPUT_LIST, LINK_FOLDER } from "./command";

/** A job's command for a shell, an option a line. Like the driver, it works in a fresh folder. */
export function describeCommand(hadoop: string, { args, links, inputList }: Command): string {
  const lines: string[] = [];
  for (let at = 2; at < args.length; at += 2) lines.push(shellWords(args.slice(at, at + 2)));
  const linking = Object.entries(links).map(([name, path]) => shellWords(["ln", "-s", path, `${LINK_FOLDER}/${name}`]));
  const steps = [
    'cd "$(mktemp -d)"',
    ...(linking.length > 0 ? [`mkdir ${LINK_FOLDER}`, ...linking] : []),
    ...(inputList ? [`printf %s ${shellWords([inputList])} >${INPUT_LIST}`] : []),
    ...(args.every(isAscii) ? [] : [`export LC_ALL=${findUtf8Locale()}`]),
    [shellWords([hadoop, ...args.slice(0, 2)]), ...lines].join(" \\\n  "),
  ];
  return `(${steps.join(" && ")})`;
}
