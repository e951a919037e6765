// `--write-as`, map only: a split of the labels becomes one part in that form.

import { extensionOf } from "../lib/formats/output/form";
import { encodeStream } from "../lib/formats/output/stream";
import type { Volume } from "../lib/rows/volume";
import type { Counters } from "../lib/task/counters";
import { countFindings, FormCounter, type FormSettings } from "../lib/task/form-settings";
import { checkPinned } from "../lib/task/pinned";
import { reportCounters, reportFailure } from "../lib/task/report";
import { Setting } from "../lib/task/settings";
import { writeSideFile } from "../lib/task/side-file";

async function* countBytes(pieces: AsyncIterable<Buffer>, volume: Volume): AsyncGenerator<Buffer> {
  for await (const piece of pieces) {
    volume.bytes += piece.length;
    yield piece;
  }
}

async function main(): Promise<void> {
  checkPinned();
  const settings: FormSettings = JSON.parse(Buffer.from(process.env[Setting.form] ?? "", "base64url").toString());
  const read: Volume = { rows: 0, bytes: 0 };
  const written: Volume = { rows: 0, bytes: 0 };
  let found: Counters = {};
  const file = encodeStream(countBytes(process.stdin, read), settings.form, ({ rows, findings }): void => {
    read.rows = rows;
    found = countFindings(findings);
  });
  await writeSideFile(settings, extensionOf(settings.form), countBytes(file, written));
  const counters = { ...found, [FormCounter.rows]: read.rows, [FormCounter.bytes]: written.bytes };
  reportCounters("map", read, { rows: 0, bytes: 0 }, counters);
}

main().catch((error: unknown) => reportFailure("map", error));
