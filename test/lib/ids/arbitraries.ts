import fc from "fast-check";

const digitsOf = (unit, length) => fc.string({ unit: fc.constantFrom(...unit), minLength: length, maxLength: length });
const dash = (hex) => hex.replace(/^(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-");

const hex = fc
  .tuple(
    fc.constantFrom("09af", "09AF", "0123456789abcdef", "01", "0aA"),
    fc.constantFrom(24, 32, 32, 33, 36, 40, 56, 64, 72),
  )
  .chain(([unit, length]) => digitsOf(unit, length))
  .chain((id) => fc.constantFrom(id, dash(id)));

/** UUIDs and digests in both cases, and IDs that miss being one by a character, such as those next to the digits. */
export const hexLike = fc.oneof(
  hex,
  fc.tuple(hex, fc.nat(), fc.constantFrom(..."/:@G`g-Aa!\xc1")).map(([id, at, other]) => {
    const place = at % id.length;
    return id.slice(0, place) + other + id.slice(place + 1);
  }),
);
