// The options of the rules, checked and put in the form that the steps and the tools use.
import { CcfError, Exit, usageError } from "../../lib/base/errors";
import { quote } from "../../lib/base/text";
import type { Key, Linking, WantedColumn } from "../../lib/formats/common/linking";
import type { OneRule, Ranking, RuleSettings } from "../../lib/formats/common/rule-settings";
import { findRuleFlag } from "../../lib/formats/common/rule-settings";
import { toByteString, toBytes } from "../../lib/formats/text/layout";
import { MAX_KEYS } from "../../lib/ids/value-node";
import type { InputOptions } from "../base/input-options";
import { claimSlot, parseKey, parseRecords, splitNames } from "./keys";

const RANK_SUFFIX = /^(.+?) *: *(min|max|dmy|mdy)$/s;

interface RuledLinking extends Pick<RuleSettings, "atMostOne" | "ranking"> {
  linking: Linking & { keys: Key[] };
}

/** The names of `--at-most-one`, as they were typed. */
function listNames({ atMostOne }: InputOptions): string[] {
  const names = atMostOne?.split(",").map((name: string): string => name.trim()) ?? [];
  if (names.includes("") || names.some((name) => /[\x00-\x1f\x7f]/.test(name)))
    throw usageError(`--at-most-one takes columns or kinds, such as user_id,tax_id, not ${quote(atMostOne ?? "")}.`);
  return [...new Set(names)];
}

/** The kinds that `--kinds` spells out, and whether the rows may have others. */
function listKinds({ kinds }: InputOptions): { words: string[]; hasColumn: boolean } {
  const given = kinds === undefined ? [] : splitNames(kinds, ",");
  const words = given.filter((kind: string): boolean => !kind.startsWith("@"));
  return { words, hasColumn: words.length < given.length };
}

function listColumns({ name, isCompound }: Key): string[] {
  return name.toLowerCase().split(isCompound ? "+" : "/");
}

/** Whether a key of `--link-on` has the values that a name of `--at-most-one` asks for. */
function covers(key: Key, wanted: Key, hasSuffix: boolean): boolean {
  const [own, asked] = [key, wanted].map(listColumns);
  const hasColumns = key.isCompound ? own.join() === asked.join() : asked.every((name) => own.includes(name));
  const hasTypes = !hasSuffix || JSON.stringify(key.parts) === JSON.stringify(wanted.parts);
  return key.isCompound === wanted.isCompound && hasColumns && hasTypes;
}

/** A column that is a part of a compound key is compared as it is there. */
function inheritType(key: Key, others: Key[]): Key {
  const [column] = listColumns(key);
  const owner = others.find((other) => other.isCompound && listColumns(other).includes(column));
  if (key.isCompound || owner === undefined) return key;
  const { type, placeholders } = owner.parts[listColumns(owner).indexOf(column)];
  return { ...key, parts: [{ type, placeholders: placeholders === "none" ? "none" : "all" }] };
}

function parseRanking(text: string, columns: WantedColumn[], keys: Key[]): Ranking {
  const ranking: Ranking = { key: keys.length, isLeast: false, dateOrder: "unknown" };
  let name = toByteString(text.trim());
  for (let match = RANK_SUFFIX.exec(name); match; match = RANK_SUFFIX.exec(name)) {
    name = match[1];
    if (match[2] === "dmy" || match[2] === "mdy") ranking.dateOrder = match[2];
    else ranking.isLeast = match[2] === "min";
  }
  const names = name.split("/").map((each: string): string => each.trim());
  if (names.includes("") || name.includes(","))
    throw usageError(`--label-by takes one column, such as length or created:min, not ${quote(text)}.`);
  const slots = names.map((each: string): number => claimSlot(columns, each, "--label-by", 0));
  keys.push({
    name,
    slots,
    isCompound: false,
    parts: [{ type: "exact", placeholders: "none" }],
    onlyFor: "--label-by",
  });
  return ranking;
}

/** Gives the linking of records a key for each column that only `--at-most-one` or `--label-by` names. */
export function addRuleKeys(given: Linking, options: InputOptions): RuledLinking {
  const [columns, linked] = [[...given.columns], given.keys ?? []];
  const keys = [...linked];
  const { words, hasColumn } = listKinds(options);
  const atMostOne = listNames(options).flatMap((text: string): OneRule[] => {
    const name = toByteString(text);
    if (words.includes(name)) {
      if (!linked.some((key) => key.name.split(/[+/]/).includes(name))) return [{ name }];
      throw usageError(`--at-most-one ${quote(text)} could be the kind or the column. Give --kinds another word.`);
    }
    const wanted = parseKey(text, [], "--at-most-one");
    const hasSuffix = wanted.name !== name.replace(/ *([+/]) */g, "$1");
    const key = keys.findIndex((each: Key): boolean => covers(each, wanted, hasSuffix));
    if (key >= 0) return [{ name, key }];
    const firstNew = columns.length;
    const added = parseKey(text, columns, "--at-most-one");
    keys.push({ ...(hasSuffix ? added : inheritType(added, linked)), onlyFor: "--at-most-one" });
    // Where a column holds the kinds, only the data tell whether a name is a kind or a column.
    const mayBeKind = hasColumn && !hasSuffix && !/^\d+$|[+/]/.test(name) && columns.length > firstNew;
    if (!mayBeKind) return [{ name, key: keys.length - 1 }];
    columns[firstNew].isOptional = true;
    return [keys.length - 1, undefined].map((key): OneRule => ({ name, key, isGuessed: true }));
  });
  const ranking = options.labelBy === undefined ? undefined : parseRanking(options.labelBy, columns, keys);
  if (keys.length > MAX_KEYS) throw usageError(`--link-on and the rules take at most ${MAX_KEYS} keys together.`);
  const isFirstOfKey = ({ key }: OneRule, at: number): boolean =>
    key === undefined || atMostOne.findIndex((other) => other.key === key) === at;
  return { linking: { ...given, columns, keys }, atMostOne: atMostOne.filter(isFirstOfKey), ranking };
}

/** For edges, each name is a kind. */
function listKindRules(options: InputOptions): OneRule[] {
  const { words, hasColumn } = listKinds(options);
  return listNames(options).map((text: string): OneRule => {
    const name = toByteString(text);
    if (words.includes(name)) return { name };
    if (hasColumn || words.length === 0) return { name, isGuessed: true };
    throw usageError(`--at-most-one ${quote(text)} is not one of --kinds. For a column, give --id and --link-on.`);
  });
}

function checkMix(options: InputOptions): void {
  const { atMostOne, apart, splitAbove, details, format, linkOn, labelBy } = options;
  const flag = findRuleFlag({ atMostOne, apart, splitAbove, details });
  if (flag && format === "cliques")
    throw usageError(
      `${flag} goes by single edges, and --format cliques has none. Give --id and --link-on for records.`,
    );
  if (splitAbove === 0) throw usageError("--split-above takes 1 or more, since a component has at least one node.");
  if (labelBy !== undefined && linkOn === undefined)
    throw usageError("--label-by reads a column of records, so it needs --id and --link-on.");
}

/** Undefined if no option of the rules is given. */
export function parseRules(options: InputOptions): RuleSettings | undefined {
  if (findRuleFlag(options) === undefined) return undefined;
  checkMix(options);
  const { splitAbove, score, minScore, maxScore, thresholds } = options;
  if (options.linkOn === undefined) {
    const areDistances = maxScore !== undefined && thresholds === undefined && !Number.isFinite(minScore);
    const bestScore = score === undefined ? undefined : areDistances ? "lowest" : "highest";
    return { linkingKeys: 0, atMostOne: listKindRules(options), splitAbove, bestScore };
  }
  const { linking, atMostOne, ranking } = addRuleKeys(parseRecords(options), options);
  const keyNames = linking.keys.map(({ name }: Key): string => name);
  const linkingKeys = linking.keys.filter(({ onlyFor }: Key): boolean => onlyFor === undefined).length;
  return { keyNames, linkingKeys, atMostOne, splitAbove, ranking };
}

/** Fails if a name of `--at-most-one` has turned out to mean nothing. `seen` has the rules that have counted anything. */
export function checkNamesSeen({ atMostOne, keyNames }: RuleSettings, seen: Set<number>): void {
  const isSeen = (name: string): boolean => atMostOne.some((rule, at) => rule.name === name && seen.has(at));
  const unknown = atMostOne.find(({ name, isGuessed }) => isGuessed && !isSeen(name));
  if (unknown === undefined) return;
  const name = quote(toBytes(unknown.name));
  const cause = `no node has the kind ${name}${keyNames ? ", and no record has a value in such a column" : ""}`;
  const forColumns = keyNames ? "" : " A kind comes from --kinds, and a column needs --id and --link-on.";
  throw usageError(`${cause}. Correct --at-most-one.${forColumns}`);
}

export function refuseUnclearRanks(): CcfError {
  const cause =
    "the column of --label-by has dates such as 04/03/1970, or numbers with commas, which can be read in two ways";
  return new CcfError(Exit.badInput, `${cause}. For dates, add :dmy or :mdy. Write numbers with no comma.`);
}
