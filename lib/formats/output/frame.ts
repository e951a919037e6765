// What stands before and after the rows in a file of each form.
import { quoteCell } from "./csv";
import type { Encoded, Form } from "./form";
import { MAGIC, makeFooter } from "./parquet/footer";

/** Without it, Excel reads UTF-8 as the system's code page. */
const BYTE_ORDER_MARK = "\ufeff";

export function makeHead({ writeAs, names }: Form): Buffer {
  if (writeAs === "parquet") return Buffer.from(MAGIC);
  return Buffer.from(`${writeAs === "excel" ? BYTE_ORDER_MARK : ""}${names.map(quoteCell).join(",")}\r\n`);
}

export function makeTail(form: Form, { groups, findings }: Encoded): Buffer {
  if (form.writeAs !== "parquet") return Buffer.alloc(0);
  return makeFooter(findings.notUtf8 === undefined ? form : { ...form, idType: "binary" }, groups);
}
