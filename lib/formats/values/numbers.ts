// One text for each number, however a format has stored it.

/** A number that would take more zeros than this keeps an exponent. */
const MOST_ZEROS = 400;

/** `1.50` and `15e-1` as `1.5`, and `12.00` as `12`. Text that is no decimal number stays as it is. */
export function spellNumber(text: string): string {
  const [, sign, whole, fraction = "", exponent = "0"] =
    /^(-?)(\d+)(?:\.(\d+))?(?:e([+-]?\d{1,9}))?$/i.exec(text) ?? [];
  if (whole === undefined) return text;
  const all = whole + fraction;
  const first = all.search(/[1-9]/);
  if (first < 0) return "0";
  let end = all.length;
  while (all[end - 1] === "0") end--;
  const digits = all.slice(first, end);
  const point = whole.length - first + Number(exponent);
  if (Math.abs(point) > MOST_ZEROS) return `${sign}0.${digits}e${point}`;
  if (point <= 0) return `${sign}0.${"0".repeat(-point)}${digits}`;
  return (
    sign + (point >= digits.length ? digits.padEnd(point, "0") : `${digits.slice(0, point)}.${digits.slice(point)}`)
  );
}
