// The value of `--sep` or `--list-sep`.
import { usageError } from "../../lib/base/errors";
import { quote } from "../../lib/base/text";
import { toByteString } from "../../lib/formats/text/layout";

const SEPARATOR_NAMES: Record<string, string> = {
  "\\t": "\t",
  tab: "\t",
  space: " ",
  "\\s": " ",
  "\\s+": " ",
  comma: ",",
  semicolon: ";",
  pipe: "|",
  "^a": "\x01",
};

/** A character or a short string, by itself, by name, or as `\x01`, `\001` or `\u0001`. */
export function parseSeparator(text: string, flag: string): string {
  const escaped = /^\\(?:x([\da-f]{2})|u([\da-f]{4})|([0-7]{1,3}))$/i.exec(text);
  const code = escaped && (escaped[3] ? Number.parseInt(escaped[3], 8) : Number.parseInt(escaped[1] ?? escaped[2], 16));
  const named = Object.hasOwn(SEPARATOR_NAMES, text.toLowerCase()) ? SEPARATOR_NAMES[text.toLowerCase()] : text;
  const separator = code === null ? named : String.fromCharCode(code);
  if (separator === "" || /["\r\n\0]/.test(separator)) {
    throw usageError(
      `${flag} cannot be ${quote(text)}. Give the text between two ${flag === "--sep" ? "cells" : "values"}, such as , or '\\t'.`,
    );
  }
  // Cells are trimmed, so `, ` is `,`.
  return toByteString(separator.replace(/^ +|(?<! ) +$/g, "") || " ");
}
