// The layouts in which tools export pairs. In a row, A and B stand for the IDs, and other capitals in braces for
// the values below. Lines that come before and after the rows are given whole.
const hex = (n, length) =>
  (Math.imul(n + 7, 0x9e3779b1) >>> 0).toString(16).padStart(8, "0").repeat(5).slice(0, length);
const SYLLABLES = "ba de fi go hu ka le mi no pu ra se ti vo wu".split(" ");
const word = (n) => [n % 15, Math.floor(n / 15) % 15, Math.floor(n / 225) % 15].map((at) => SYLLABLES[at]).join("");

export const IDS = {
  upper: (n) => word(n).toUpperCase(),
  domain: (n) => `${word(n)}.org`,
  integer: (n) => String(n + 1),
  long: (n) => String(4_100_000 + 7919 * n),
  code: (n) => `K${1000 + n}`,
  word,
  name: (n) => `${word(n)} ${word(n + 3)}son`,
  hash: (n) => hex(n, 32),
  email: (n) => `${word(n)}@example.org`,
  path: (n) => `genomes/g${n}.fna`,
  iri: (n) => `<http://example.org/${word(n)}>`,
  address: (n) => `10.0.${n >> 8}.${n & 255}`,
  barred: (n) => `sp|P${10_000 + n}|${word(n).toUpperCase()}_YEAST`,
};

/** The values of row `i`, which links nodes `a` and `b`. */
export function valuesOf(i, a, b) {
  const n = Math.imul(i + 3, 0x85ebca6b) >>> 8;
  return {
    I: i,
    N: i + 1,
    F: (0.5 + (n % 499) / 1000).toFixed(3),
    K: 1 + (n % 5),
    M: 100 + (n % 900),
    L: 1000 + ((n >> 3) % 90_000),
    T: 1_700_000_000 + (n % 9_000_000),
    D: `2024-0${1 + (n % 9)}-1${n % 10}`,
    R: ["knows", "likes", "owns"][n % 3],
    H: hex(n, 20),
    WA: word(a + 50),
    WB: word(b + 50),
    MA: 300 + 17 * a,
    MB: 300 + 17 * b,
  };
}

export const tabs = (text) => text.replaceAll(" ", "\t");
