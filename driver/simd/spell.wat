;; Spells a PairBatch as plain rows, 16 characters at a time, just as lib/ids/packed.ts spells one ID.
;; All positions are addresses. Loads and stores may run 32 bytes past their ID.
(module
  (import "host" "memory" (memory 1 65536 shared))
  (import "host" "words" (global $words i32))

  ;; Constants, called mutable so that V8 loads them, where it would build each anew in every turn of a loop.
  (global $tenThousands (mut v128) (v128.const i32x4 10_000 10_000 10_000 10_000))
  (global $hundredths (mut v128) (v128.const i32x4 5243 5243 5243 5243))
  (global $hundreds (mut v128) (v128.const i32x4 100 100 100 100))
  (global $tenths (mut v128) (v128.const i16x8 103 103 103 103 103 103 103 103))
  (global $tens (mut v128) (v128.const i16x8 10 10 10 10 10 10 10 10))
  (global $zeroDigits (mut v128) (v128.const i8x16 48 48 48 48 48 48 48 48 48 48 48 48 48 48 48 48))
  (global $nibbles (mut v128) (v128.const i8x16 15 15 15 15 15 15 15 15 15 15 15 15 15 15 15 15))
  (global $lanes (mut v128) (v128.const i8x16 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15))
  (global $lowerCase (mut v128) (v128.const i8x16 48 49 50 51 52 53 54 55 56 57 97 98 99 100 101 102))
  (global $upperCase (mut v128) (v128.const i8x16 48 49 50 51 52 53 54 55 56 57 65 66 67 68 69 70))

  ;; Writes the IDs of the refs from $ref to $end, in rows of $width. Returns the text's end.
  (func (export "spellRows") (param $ref i32) (param $end i32) (param $width i32) (param $at i32) (result i32)
    (local $left i32) (local $value i32) (local $id i32) (local $head i32) (local $high i32) (local $low i32)
    (local $keeps i32) (local $zeros i32) (local $digits v128) (local $front v128)
    (local.set $left (local.get $width))
    (loop $next
      (block $spelled
        ;; An integer is its top digits and two groups of eight. Zeros before the bit of $keeps are dropped.
        (local.set $keeps (i32.const 0x8000))
        (if (i32.ge_s (local.tee $value (i32.load (local.get $ref))) (i32.const 0))
          (then
            (local.set $high (i32.div_u (local.get $value) (i32.const 100_000_000)))
            (local.set $low (i32.sub (local.get $value) (i32.mul (local.get $high) (i32.const 100_000_000)))))
          (else
            (local.set $id
              (i32.add (global.get $words) (i32.shl (i32.xor (local.get $value) (i32.const -1)) (i32.const 2))))
            (local.set $head (i32.load (local.get $id)))
            (if (i32.eqz (i32.and (local.get $head) (i32.const 1)))
              (then
                (local.set $at (call $spellText (local.get $id) (local.get $head) (local.get $at)))
                (br $spelled)))
            (i32.store8 (local.get $at) (i32.const 45))
            (local.set $at (i32.add (local.get $at) (i32.and (i32.shr_u (local.get $head) (i32.const 1)) (i32.const 1))))
            (if (local.tee $value (i32.shr_u (local.get $head) (i32.const 2)))
              (then
                (local.set $high (i32.shr_u (i32.mul (local.get $value) (i32.const 5243)) (i32.const 19)))
                (local.set $value (i32.or (local.get $high)
                  (i32.shl (i32.sub (local.get $value) (i32.mul (local.get $high) (i32.const 100))) (i32.const 16))))
                (local.set $high
                  (i32.and (i32.shr_u (i32.mul (local.get $value) (i32.const 103)) (i32.const 10)) (i32.const 0x000f000f)))
                (local.set $value (i32.or (local.get $high)
                  (i32.shl (i32.sub (local.get $value) (i32.mul (local.get $high) (i32.const 10))) (i32.const 8))))
                (local.set $zeros (i32.shr_u (i32.ctz (local.get $value)) (i32.const 3)))
                (i32.store (local.get $at)
                  (i32.shr_u (i32.or (local.get $value) (i32.const 0x30303030)) (i32.shl (local.get $zeros) (i32.const 3))))
                (local.set $at (i32.sub (i32.add (local.get $at) (i32.const 4)) (local.get $zeros)))
                (local.set $keeps (i32.const 1))))
            (local.set $high (i32.load offset=4 (local.get $id)))
            (local.set $low (i32.load offset=8 (local.get $id)))))
        ;; The groups are cut in fours, twos and ones, each division as a product and a shift.
        (local.set $digits (i64x2.replace_lane 1
          (i64x2.splat (i64.extend_i32_u (local.get $high))) (i64.extend_i32_u (local.get $low))))
        (local.set $front (i64x2.replace_lane 1
          (i64x2.splat (i64.extend_i32_u (i32.div_u (local.get $high) (i32.const 10_000))))
          (i64.extend_i32_u (i32.div_u (local.get $low) (i32.const 10_000)))))
        (local.set $digits (v128.or (local.get $front) (i64x2.shl
          (i32x4.sub (local.get $digits) (i32x4.dot_i16x8_s (local.get $front) (global.get $tenThousands)))
          (i32.const 32))))
        (local.set $front
          (i32x4.shr_u (i32x4.dot_i16x8_s (local.get $digits) (global.get $hundredths)) (i32.const 19)))
        (local.set $digits (v128.or (local.get $front) (i32x4.shl
          (i16x8.sub (local.get $digits) (i16x8.mul (local.get $front) (global.get $hundreds))) (i32.const 16))))
        (local.set $front (i16x8.shr_u (i16x8.mul (local.get $digits) (global.get $tenths)) (i32.const 10)))
        (local.set $digits (v128.or (local.get $front) (i16x8.shl
          (i16x8.sub (local.get $digits) (i16x8.mul (local.get $front) (global.get $tens))) (i32.const 8))))
        (local.set $zeros (i32.ctz (i32.or (local.get $keeps)
          (i8x16.bitmask (i8x16.gt_s (local.get $digits) (v128.const i64x2 0 0))))))
        (v128.store (local.get $at) (i8x16.swizzle (v128.or (local.get $digits) (global.get $zeroDigits))
          (i8x16.add (i8x16.splat (local.get $zeros)) (global.get $lanes))))
        (local.set $at (i32.sub (i32.add (local.get $at) (i32.const 16)) (local.get $zeros))))
      (local.set $left (i32.sub (local.get $left) (i32.const 1)))
      (i32.store8 (local.get $at) (i32.add (i32.const 9) (i32.eqz (local.get $left))))
      (local.set $at (i32.add (local.get $at) (i32.const 1)))
      (local.set $left (select (local.get $left) (local.get $width) (local.get $left)))
      (br_if $next (i32.lt_u (local.tee $ref (i32.add (local.get $ref) (i32.const 4))) (local.get $end))))
    (local.get $at))

  ;; Writes an ID that is stored as bytes, or in a form of lib/ids/hex.ts. Returns its end.
  (func $spellText (param $id i32) (param $head i32) (param $at i32) (result i32)
    (local $end i32) (local $letters v128) (local $bytes v128) (local $high v128) (local $front v128) (local $back v128)
    (if (i32.le_u (local.get $head) (i32.const 0xffff))
      (then
        (local.set $end (i32.add (local.get $at) (i32.shr_u (local.get $head) (i32.const 2))))
        (loop $copy
          (v128.store (local.get $at) (v128.load offset=4 (local.get $id)))
          (local.set $id (i32.add (local.get $id) (i32.const 16)))
          (br_if $copy (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 16))) (local.get $end))))
        (return (local.get $end))))
    (local.set $letters (global.get $lowerCase))
    (if (i32.and (local.get $head) (i32.const 0x20000))
      (then (local.set $letters (global.get $upperCase))))
    (local.set $end (i32.add (local.get $at) (i32.shr_u (i32.and (local.get $head) (i32.const 0xfff0)) (i32.const 1))))
    (loop $digits
      (local.set $bytes (v128.load offset=4 (local.get $id)))
      (local.set $high (i8x16.swizzle (local.get $letters)
        (v128.and (i16x8.shr_u (local.get $bytes) (i32.const 4)) (global.get $nibbles))))
      (local.set $bytes (i8x16.swizzle (local.get $letters) (v128.and (local.get $bytes) (global.get $nibbles))))
      (local.set $front (i8x16.shuffle 0 16 1 17 2 18 3 19 4 20 5 21 6 22 7 23 (local.get $high) (local.get $bytes)))
      (local.set $back
        (i8x16.shuffle 8 24 9 25 10 26 11 27 12 28 13 29 14 30 15 31 (local.get $high) (local.get $bytes)))
      (if (i32.and (local.get $head) (i32.const 0x40000))
        (then
          (v128.store offset=20 (local.get $at) (local.get $back))
          (v128.store32_lane offset=19 0 (local.get $at) (local.get $back))
          (v128.store64_lane 0 (local.get $at) (local.get $front))
          (v128.store32_lane offset=9 2 (local.get $at) (local.get $front))
          (v128.store32_lane offset=14 3 (local.get $at) (local.get $front))
          (i32.store8 offset=8 (local.get $at) (i32.const 45))
          (i32.store8 offset=13 (local.get $at) (i32.const 45))
          (i32.store8 offset=18 (local.get $at) (i32.const 45))
          (i32.store8 offset=23 (local.get $at) (i32.const 45))
          (return (i32.add (local.get $at) (i32.const 36)))))
      (v128.store (local.get $at) (local.get $front))
      (v128.store offset=16 (local.get $at) (local.get $back))
      (local.set $id (i32.add (local.get $id) (i32.const 16)))
      (br_if $digits (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 32))) (local.get $end))))
    (local.get $end)))
