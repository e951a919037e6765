;; The loop of snappy.ts. Input and output lie in one memory, so a short literal and a copy are the same move from one of
;; two addresses, and no branch depends on which it is (after DecompressBranchless in google/snappy).
(module
  (memory (export "memory") 1)

  ;; Returns whether the bytes from $read to $end give exactly $size bytes at $first. Both need 64 bytes of slack.
  (func (export "decompress") (param $read i32) (param $end i32) (param $first i32) (param $size i32) (result i32)
    (local $write i32) (local $limit i32) (local $tag i32) (local $kind i32) (local $length i32) (local $offset i32)
    (local $source i32) (local $next i32) (local $count i32)
    (local.set $write (local.get $first))
    (local.set $limit (i32.add (local.get $first) (local.get $size)))
    (block $done
      (loop $element
        (br_if $done (i32.ge_u (local.get $read) (local.get $end)))
        (local.set $tag (i32.load8_u (local.get $read)))
        (local.set $kind (i32.and (local.get $tag) (i32.const 3)))
        (local.set $length (i32.add (i32.shr_u (local.get $tag) (i32.const 2)) (i32.const 1)))
        (local.set $source (i32.add (local.get $read) (i32.const 1)))
        (local.set $next (i32.add (local.get $source) (select (local.get $kind) (local.get $length) (local.get $kind))))
        (local.set $offset (i32.load16_u (local.get $source)))
        (local.set $offset
          (select
            (i32.or (i32.shl (i32.shr_u (local.get $tag) (i32.const 5)) (i32.const 8)) (i32.and (local.get $offset) (i32.const 255)))
            (local.get $offset)
            (i32.eq (local.get $kind) (i32.const 1))))
        (local.set $length
          (select
            (i32.add (i32.and (i32.shr_u (local.get $tag) (i32.const 2)) (i32.const 7)) (i32.const 4))
            (local.get $length)
            (i32.eq (local.get $kind) (i32.const 1))))
        (block $moved
          (block $slow
            ;; A literal of up to 60 bytes, or a copy with a short offset from bytes that are all there.
            (br_if $slow
              (select
                (i32.or
                  (i32.or (i32.eq (local.get $kind) (i32.const 3)) (i32.lt_u (local.get $offset) (local.get $length)))
                  (i32.gt_u (local.get $offset) (i32.sub (local.get $write) (local.get $first))))
                (i32.gt_u (local.get $length) (i32.const 60))
                (local.get $kind)))
            (br_if $slow (i32.gt_u (local.get $length) (i32.sub (local.get $limit) (local.get $write))))
            (local.set $source (select (i32.sub (local.get $write) (local.get $offset)) (local.get $source) (local.get $kind)))
            (v128.store (local.get $write) (v128.load (local.get $source)))
            (v128.store offset=16 (local.get $write) (v128.load offset=16 (local.get $source)))
            (v128.store offset=32 (local.get $write) (v128.load offset=32 (local.get $source)))
            (br_if $moved (i32.le_u (local.get $length) (i32.const 48)))
            (v128.store offset=48 (local.get $write) (v128.load offset=48 (local.get $source)))
            (br $moved))
          (if (i32.eqz (local.get $kind))
            (then
              ;; The next one to four bytes hold the length.
              (br_if $done (i32.le_u (local.get $length) (i32.const 60)))
              (local.set $count (i32.sub (local.get $length) (i32.const 60)))
              (local.set $length
                (i32.and
                  (i32.load (local.get $source))
                  (i32.shr_u (i32.const -1) (i32.sub (i32.const 32) (i32.shl (local.get $count) (i32.const 3))))))
              (local.set $source (i32.add (local.get $source) (local.get $count)))
              (br_if $done (i32.ge_u (local.get $length) (i32.sub (local.get $limit) (local.get $write))))
              (local.set $length (i32.add (local.get $length) (i32.const 1)))
              (local.set $next (i32.add (local.get $source) (local.get $length)))
              (br_if $done (i32.gt_u (local.get $next) (local.get $end)))
              (memory.copy (local.get $write) (local.get $source) (local.get $length))
              (br $moved)))
          (if (i32.eq (local.get $kind) (i32.const 3))
            (then
              (local.set $offset (i32.load (local.get $source)))
              (local.set $next (i32.add (local.get $source) (i32.const 4)))))
          (br_if $done (i32.ge_u (i32.sub (local.get $offset) (i32.const 1)) (i32.sub (local.get $write) (local.get $first))))
          (br_if $done (i32.gt_u (local.get $length) (i32.sub (local.get $limit) (local.get $write))))
          ;; The copy may overlap itself, so each move of 16 bytes gives only as many as the offset allows.
          (local.set $count (i32.const 0))
          (loop $overlap
            (local.set $source (i32.add (local.get $write) (local.get $count)))
            (v128.store (local.get $source) (v128.load (i32.sub (local.get $source) (local.get $offset))))
            (local.set $count
              (i32.add (local.get $count) (select (local.get $offset) (i32.const 16) (i32.lt_u (local.get $offset) (i32.const 16)))))
            (br_if $overlap (i32.lt_u (local.get $count) (local.get $length)))))
        (local.set $read (local.get $next))
        (local.set $write (i32.add (local.get $write) (local.get $length)))
        (br $element)))
    (i32.and (i32.eq (local.get $read) (local.get $end)) (i32.eq (local.get $write) (local.get $limit)))))
