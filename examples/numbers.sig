; Adding and multiplying in Σ, and subtracting by running an addition up.
;
; A sequence runs down by its first item, and up by its last. `#` is the empty sequence, and so stops it.
; Inside a permutation a bare name is a variable, and a backtick refers to a definition.

; 0 is {zero #}, and 3 is {succ 2}. The tag of a number is a permutation that chooses: it hands over to the first or
; the second entry of a table, and leaves its caller in that entry's place, so that the choice can be taken back.
(perm (zero [case . others] load caller) (case [caller . others] load zero))
(perm (succ [other case . others] load caller) (case [other caller . others] load succ))

; (add a b #) becomes (# a+b b added).
(grp
  (perm* (add a {tag n} #) (tag [`none `more] {a n} add))
  ; b is 0, so the sum is a.
  (perm (none [`add `more] {a #} `zero) (`zero [`added `back] {a #} none))
  ; b is n+1. The inner sequence runs when the pattern in `back` meets it.
  (perm (more [`none `add] {a n} `succ) (`back (`add a n #) more))
  (perm (back (# sum n `added) `more) (`succ [`none `added] {{`succ sum} n} back))
  ; The two cases join as they parted: through a tag.
  (perm* (added [`none `back] {sum n} tag) (# sum {tag n} added)))

; (multiply a b #) becomes (# a b a×b multiplied).
(grp
  (perm* (multiply a {tag n} #) (tag [`none `more] {a n} multiply))
  (perm (none [`multiply `more] {a #} `zero) (`zero [`multiplied `back] {a # 0} none))
  (perm (more [`none `multiply] {a n} `succ) (`once-more (`multiply a n #) more))
  (perm (once-more (# a n product `multiplied) `more) (`back n (`add product a #) once-more))
  (perm (back n (# product a `added) `once-more) (`succ [`none `multiplied] {a n product} back))
  (perm* (multiplied [`none `back] {a n product} tag) (# a {tag n} product multiplied)))

; A pattern that ends with `#` runs what it meets up, so this undoes an addition.
(perm (subtract a b #) (`subtracted (# a b `added) subtract))
(perm (subtracted (`add rest b #) `subtract) (# rest b subtracted))

(beq add added multiply multiplied subtract subtracted)

;? > (add 4 3 #) = (# 7 3 added)
;? < (# 7 3 added) = (add 4 3 #)
;? > (subtract 9 2 #) = (# 7 2 subtracted)
;? > (multiply 6 7 #) = (# 6 7 42 multiplied)
;? > (subtract 2 3 #)  ; stalls
