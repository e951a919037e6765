// The type `phone`: equal if the digits are. With a country's code, each number is compared in its international form.
import { CELL_WORDS, CODE_ROOM, END, START } from "../../kernels/layout";
import { type Column, hasHighByte } from "../columns/column";
import { changeSome, listWith, measureValues, type Reading, setValue } from "./cells";
import { foldText } from "./text";

/** A letter, a digit of another script, or what stands for a byte that is not UTF-8. */
const NO_PUNCTUATION = /(?![0-9])[\p{L}\p{N}\ufffd]/u;

/** Returns the cells that it left as they were, since they have more than ASCII's digits and punctuation. */
function keepDigits(column: Column, { kernel, countryCode = "" }: Reading): Int32Array {
  const { first, count } = column;
  const code = Buffer.from(countryCode.padEnd(4, "\0")).readInt32LE();
  const to = kernel.allocate(measureValues(kernel, column) + CODE_ROOM * count);
  return listWith(kernel, count, (list) => kernel.run.keepDigits(4 * first, count, to, list, code, countryCode.length));
}

export function comparePhones(column: Column, reading: Reading): void {
  const { kernel } = reading;
  const { bytes, words } = kernel;
  changeSome(kernel, keepDigits(column, reading), (others: Column): void => {
    foldText(others, reading);
    for (let cell = others.first; cell < others.first + CELL_WORDS * others.count; cell += CELL_WORDS) {
      if (!hasHighByte(bytes, words[cell + START], words[cell + END])) continue;
      const text = bytes.toString("utf8", words[cell + START], words[cell + END]);
      if (!NO_PUNCTUATION.test(text)) setValue(kernel, cell, text.replace(/\D/g, ""));
    }
    keepDigits(others, reading);
  });
}
