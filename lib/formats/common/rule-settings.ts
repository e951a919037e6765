// What the steps and the tools must know of the rules. It becomes a job's variables, so it has the options' words and nothing of the data.
import type { DateOrder } from "../values/date";

export interface RuleOptions {
  atMostOne?: string;
  apart?: string;
  together?: string;
  splitAbove?: number;
  details?: boolean;
  labelBy?: string;
}

/** Returns the flag of the first of those options that is given. */
export function findRuleFlag(options: RuleOptions): string | undefined {
  const flags = {
    "--at-most-one": options.atMostOne,
    "--apart": options.apart,
    "--split-above": options.splitAbove,
    "--together": options.together,
    "--details": options.details || undefined,
    "--label-by": options.labelBy,
  };
  return Object.entries(flags).find(([, value]) => value !== undefined)?.[0];
}

/** One name of `--at-most-one`. Text is latin1. */
export interface OneRule {
  name: string;
  /** The key whose values it counts. Without one, it counts the nodes whose kind is `name`. */
  key?: number;
  /** Whether only the data can show that the name means anything. */
  isGuessed?: boolean;
}

/** `--label-by`. */
export interface Ranking {
  key: number;
  isLeast: boolean;
  dateOrder: DateOrder;
}

export interface RuleSettings {
  /** Under `--link-on`: the name of each key, as latin1. The keys from `linkingKeys` on link nothing. */
  keyNames?: string[];
  linkingKeys: number;
  atMostOne: OneRule[];
  splitAbove?: number;
  /** If the edges' scores matter: which of them is best. */
  bestScore?: "highest" | "lowest";
  ranking?: Ranking;
}

export type RuleName = "at-most-one" | "apart" | "split-above" | "max-degree";

/** The rules are numbered in this order, after those of `atMostOne`. A link that breaks several is cut by the first. */
const OTHER_RULES: RuleName[] = ["apart", "split-above", "max-degree"];

export function numberOfRule({ atMostOne }: RuleSettings, name: Exclude<RuleName, "at-most-one">): number {
  return atMostOne.length + OTHER_RULES.indexOf(name);
}

export function nameOfRule({ atMostOne }: RuleSettings, rule: number): RuleName {
  return OTHER_RULES[rule - atMostOne.length] ?? "at-most-one";
}

export const NO_RULE = -1;

/** For each key, the number of the rule that counts its values, or `NO_RULE`. */
export function listRulesOfKeys({ keyNames = [], atMostOne }: RuleSettings): number[] {
  return keyNames.map((_, key: number): number => atMostOne.findIndex((rule) => rule.key === key));
}

/** A score as a number that is lower for a stronger link. The same turns it back. */
export function flipScore({ bestScore }: RuleSettings, score: number): number {
  return bestScore === "highest" ? 0 - score : score;
}
