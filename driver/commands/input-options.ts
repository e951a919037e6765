import { type Command, Option } from "commander";
import { ORDERS } from "../../lib/ids/order";
import { flagOf, type InputOption, type InputOptions, listInputOptions } from "../base/input-options";
import { OPTION_GROUPS } from "../base/option-groups";
import { collect, decimal, decimals, onlyOnce, someOf, wholeNumber } from "./values";

type ValueParser = (text: string, earlier: never) => unknown;

const PARSERS: Partial<Record<InputOption["type"], ValueParser>> = {
  texts: collect,
  number: decimal,
  numbers: decimals,
  count: wholeNumber(0),
};

/** These take a list. If a second value replaced the first, links, exclusions or rules would be dropped in silence. */
const LISTS: Partial<Record<keyof InputOptions, ValueParser>> = {
  linkOn: onlyOnce("Name all keys at once, with commas between them."),
  nodes: onlyOnce("Name one folder or pattern that has all the files."),
  exclude: onlyOnce("Name one folder or pattern that has all the files."),
  apart: onlyOnce("Name one folder or pattern that has all the files."),
  together: onlyOnce("Name one folder or pattern that has all the files."),
  atMostOne: onlyOnce("Name all columns and kinds at once, with commas between them."),
};

/** Adds the flags of `InputOptions`, under the same names, and `--order`. */
export function addInputOptions(command: Command): Command {
  for (const [name, { type, group, commands, value, choices, help, helpIfOff }] of listInputOptions()) {
    const option = new Option(value ? `${flagOf(name)} <${value}>` : flagOf(name), help);
    option.hideHelp(commands?.includes(command.name()) === false);
    command.optionsGroup(OPTION_GROUPS[group]);
    if (choices) option.choices(choices);
    const parse = type === "names" ? someOf(choices ?? []) : (LISTS[name] ?? PARSERS[type]);
    if (parse) option.parseArg = parse as Option["parseArg"];
    if (help) command.addOption(option);
    if (helpIfOff) command.option(flagOf(name, false), helpIfOff);
  }
  return command
    .optionsGroup(OPTION_GROUPS.rows)
    .addOption(new Option("--order <order>", "which ID is smallest (default: natural)").choices(ORDERS))
    .optionsGroup(OPTION_GROUPS.common);
}
