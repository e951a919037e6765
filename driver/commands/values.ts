// Parsers for the values of options.
import { InvalidArgumentError } from "commander";

/** A parser of whole numbers from `least` on. `1e6` is one too. */
export function wholeNumber(least: number): (text: string) => number {
  return (text: string): number => {
    const value = /^\d+(\.\d+)?(e\d+)?$/i.test(text) ? Number(text) : Number.NaN;
    if (Number.isSafeInteger(value) && value >= least) return value;
    throw new InvalidArgumentError(`Give a whole number, ${least} or more.`);
  };
}

/** A number, with a decimal point or comma. */
export function decimal(text: string): number {
  if (/^[-+]?(\d+([.,]\d*)?|[.,]\d+)(e[-+]?\d+)?$/i.test(text)) return Number(text.replace(",", "."));
  throw new InvalidArgumentError("Give a number, such as 0.9.");
}

/** Numbers with commas between them. The option may be repeated. */
export function decimals(text: string, earlier: number[] = []): number[] {
  return [...earlier, ...text.split(",").map((part: string): number => decimal(part.trim()))];
}

/** `512M` or `1.5GiB` in bytes. Units are powers of 1,024. */
export function byteSize(text: string): number {
  const [, amount, unit] = /^(\d+(?:\.\d+)?) ?(?:([kmgt])i?)?b?$/i.exec(text) ?? [];
  const bytes = Math.floor(Number(amount) * 1024 ** (unit ? 1 + "kmgt".indexOf(unit.toLowerCase()) : 0));
  // `--memory 512` is far more likely to lack its unit than to mean bytes.
  if (bytes >= (unit ? 1 : 2 ** 20)) return bytes;
  throw new InvalidArgumentError("Give a size with its unit, such as 512M or 4G.");
}

/** Gathers the values of a repeatable option. */
export function collect(text: string, earlier: string[] = []): string[] {
  return [...earlier, text];
}

/** A parser of some of these names, with commas between them. The option may be repeated. */
export function someOf(choices: readonly string[]): (text: string, earlier?: string[]) => string[] {
  return (text: string, earlier: string[] = []): string[] => {
    const names = text.split(",").map((name: string): string => name.trim());
    if (names.every((name: string): boolean => choices.includes(name))) return [...earlier, ...names];
    throw new InvalidArgumentError(`Give any of ${choices.join(", ")}.`);
  };
}

/** For an option that may not be given two different values. */
export function onlyOnce(remedy: string): (text: string, earlier?: string) => string {
  return (text: string, earlier: string = text): string => {
    if (earlier === text) return text;
    throw new InvalidArgumentError(`The option is given twice. ${remedy}`);
  };
}
