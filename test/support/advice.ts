// Follows the advice of a message, as a user who pastes it would.
import { execFileSync } from "node:child_process";
import { flagOf, listInputOptions } from "../../driver/base/input-options";

const WORD = String.raw`(?:'[^']*'|[^\s']*[^\s',.;]|[,;])`;
const FLAG = `--(?:no-header|header|no-quotes|quotes|(?:columns|kinds|sep|format|comment|encoding|null|score|min-score|accept) ${WORD})`;
const OFFER = new RegExp(`(?:[Gg]ive|add|or|with) (${FLAG}(?: ${FLAG})*)( to confirm)?`, "g");

const printed = new Map();

/** The options that some flags give, once a shell has read them. */
function parseFlags(flags) {
  if (!printed.has(flags)) printed.set(flags, String(execFileSync("sh", ["-c", `printf '%s\\0' ${flags}`])));
  const words = printed.get(flags).split("\0").slice(0, -1);
  const options = {};
  while (words.length > 0) {
    const flag = words.shift();
    const [name, { type }] = listInputOptions().find(([name]) => [flagOf(name), flagOf(name, false)].includes(flag));
    if (type === "switch") options[name] = flag === flagOf(name);
    else if (type === "number") options[name] = Number(words.shift());
    else
      options[name] = type === "texts" || type === "names" ? [...(options[name] ?? []), words.shift()] : words.shift();
  }
  return options;
}

/** What a message offers: the options that read the file otherwise, and those that confirm how it was read. */
export function listOffers(message) {
  const offers = [...message.matchAll(OFFER)];
  const pick = (confirms) =>
    offers.filter((offer) => Boolean(offer[2]) === confirms).map((offer) => parseFlags(offer[1]));
  return { others: pick(false), confirmations: pick(true) };
}
