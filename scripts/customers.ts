// `tsx scripts/customers.ts RECORDS [SHARE]` prints a made-up table of customers, in which most people have several
// records. A SHARE of the records have a placeholder for their email. `examples/customers.csv` is `400 0.1`.
import { Purpose, Random } from "../driver/tools/generate/random";
import { writeAll } from "../lib/base/sync-io";

const SYLLABLES: string[] = [..."bdfghklmnprstvz"].flatMap((first) => [..."aeiou"].map((vowel) => first + vowel));
const CITIES: string[] = ["Leeds", "Lyon", "Porto", "Turku", "Graz", "Gdansk", "Utrecht", "Bergen"];
const RECORDS_PER_PERSON = 2;
const DAY: number = 86_400_000;
const ROWS_PER_WRITE = 10_000;

const [records, placeholders = 0] = process.argv.slice(2).map(Number);
const ofRecord = new Random(1, Purpose.shape);
const ofPerson = new Random(2, Purpose.shape);

function makeWord(syllables: number): string {
  return Array.from({ length: syllables }, (): string => SYLLABLES[ofPerson.below(SYLLABLES.length)]).join("");
}

const capitalize = (word: string): string => word[0].toUpperCase() + word.slice(1);
const spellDate = (day: number): string => new Date(day * DAY).toISOString().slice(0, 10);
/** The country code 999 belongs to no country. */
const makePhone = (): string => `+999${1e11 + ofPerson.below(9e11)}`;

/** A large table has the long IDs of a real one. */
function makeId(record: number): string {
  if (records < 10_000) return `C${1001 + record}`;
  const hex = Array.from({ length: 4 }, (): string => (ofRecord.word() >>> 0).toString(16).padStart(8, "0")).join("");
  return hex.replace(/^(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-");
}

function makeRow(record: number): string {
  ofRecord.seek(record);
  ofPerson.seek(ofRecord.below(records / RECORDS_PER_PERSON));
  const [given, family] = [makeWord(2), makeWord(3)];
  const emails = [`${given}.${family}@example.com`, `${family}${ofPerson.below(1e6)}@example.org`];
  const phones = [makePhone(), makePhone()];
  const born = spellDate(ofPerson.below(25_000) - 10_000);
  const sometimes = (share: number, value: string): string => (ofRecord.fraction() < share ? value : "");
  const email = ofRecord.fraction() < placeholders ? "unknown@example.com" : sometimes(0.9, emails[ofRecord.below(2)]);
  const phone = ofRecord.below(2);
  const name = `${capitalize(given)} ${capitalize(family)}`;
  const city = CITIES[ofPerson.below(CITIES.length)];
  const contacts = [email, sometimes(0.7, phones[phone]), sometimes(0.3, phones[1 - phone])];
  return `${[makeId(record), name, sometimes(0.8, born), ...contacts, city, spellDate(18_000 + ofRecord.below(2000))].join()}\n`;
}

writeAll(1, Buffer.from("customer_id,name,born,email,phone,mobile,city,created\n"));
for (let first = 0; first < records; first += ROWS_PER_WRITE) {
  const length = Math.min(ROWS_PER_WRITE, records - first);
  writeAll(1, Buffer.from(Array.from({ length }, (_, i: number): string => makeRow(first + i)).join("")));
}
