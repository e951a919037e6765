// How `--help` is laid out.
import { type Command, Help, type HelpConfiguration, type Option } from "commander";
import { OPTION_GROUPS, RARE_GROUPS } from "../base/option-groups";

const HEADINGS: string[] = Object.values(OPTION_GROUPS);
const RARE_HEADINGS: string[] = RARE_GROUPS.map((group): string => OPTION_GROUPS[group]);

function headingOf(option: Option): string {
  return option.helpGroupHeading ?? OPTION_GROUPS.common;
}

/** For every command: commands are listed by their names alone, and an option's choices without quotes. */
export const PLAIN_HELP: HelpConfiguration = {
  subcommandTerm: (command: Command): string => command.name(),
  optionDescription({ argChoices, description, defaultValue }: Option): string {
    const hasDefault = typeof defaultValue === "string" || typeof defaultValue === "number";
    const text = hasDefault ? `${description} (default: ${defaultValue})` : description;
    if (!argChoices) return text;
    const [meaning, fallback] = text.split("(default: ");
    const choices = `${meaning ? `${meaning.trim()}: ` : ""}${argChoices.join(", ")}`;
    return fallback ? `${choices} (default: ${fallback}` : choices;
  },
};

/** Lists options in the order of `OPTION_GROUPS`. An option with no group is a common one. */
function groupOptions<Item>(_: Item[], visible: Item[]): Map<string, Item[]> {
  const inGroup = (heading: string): Item[] => visible.filter((item) => headingOf(item as Option) === heading);
  return new Map(HEADINGS.map((heading): [string, Item[]] => [heading, inGroup(heading)]));
}

function listVisible(command: Command): Option[] {
  return new Help().visibleOptions(command);
}

/** A paragraph for each rare group, with only the names of its options. */
function nameRareOptions(command: Command, help: Help): string {
  const groups = groupOptions([], listVisible(command));
  const paragraphs = RARE_HEADINGS.map((heading): string => {
    const names = (groups.get(heading) ?? []).map((option): string => option.long ?? option.short ?? "");
    const lines = help.boxWrap(names.join(" "), (help.helpWidth ?? 80) - 2).replace(/^/gm, "  ");
    return names.length > 0 ? `${heading}\n${lines}\n` : "";
  });
  return `\n${paragraphs.join("")}`;
}

function isRare(option: Option): boolean {
  return RARE_HEADINGS.includes(headingOf(option));
}

/** If a command has rare options, this gives it a short `--help` in groups, and `--help-all`. */
export function groupHelp(command: Command): void {
  if (!command.options.some(isRare)) return;
  const whole: HelpConfiguration = { ...PLAIN_HELP, groupItems: groupOptions };
  command
    .configureHelp({
      ...whole,
      visibleOptions: (): Option[] => listVisible(command).filter((option): boolean => !isRare(option)),
      formatHelp: (_: Command, help: Help): string =>
        Help.prototype.formatHelp.call(help, command, help) + nameRareOptions(command, help),
    })
    .optionsGroup(OPTION_GROUPS.common)
    .option("--help-all", "also describe the rarer options")
    .on("option:help-all", (): never => command.configureHelp(whole).help());
}
