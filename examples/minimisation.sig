; A μ-recursive function in Σ: the square root, rounded up, as the least n for which x ∸ n² is 0.
;
; numbers.sig explains tags, and how cases part and join.
(perm (zero [case . others] load caller) (case [caller . others] load zero))
(perm (succ [other case . others] load caller) (case [other caller . others] load succ))

; The μ operator. A function is two permutations, f and g, such that (f x n #) becomes (# x n y g).
; (least f g x #) becomes (# f g x n found), for the least n whose y is 0. If there is none, it runs for ever.
(grp
  (perm* (least f g x #) (`zero [`try `again] {f g x #} least))
  ; The tag of n tells the first try from the later ones.
  (perm (try [`least `again] {f g x m} tag) (`test f g (f x {tag m} #) try))
  (perm (test f g (# x n {tag y} g) `try) (tag [`found `undo] {f g x n y} test))
  (perm* (found [`test `undo] {f g x n #} `zero) (# f g x n found))
  ; A y that is not 0 cannot be thrown away, so the function runs back up to be rid of it.
  (perm (undo [`found `test] {f g x n y} `succ) (`again f g (# x n {`succ y} g) undo))
  (perm (again f g (f x n #) `undo) (`succ [`least `try] {f g x n} again)))

; Three functions by primitive recursion. (add a b #) becomes (# a+b b added).
(grp
  (perm* (add a {tag n} #) (tag [`none `more] {a n} add))
  (perm (none [`add `more] {a #} `zero) (`zero [`added `back] {a #} none))
  (perm (more [`none `add] {a n} `succ) (`back (`add a n #) more))
  (perm (back (# sum n `added) `more) (`succ [`none `added] {{`succ sum} n} back))
  (perm* (added [`none `back] {sum n} tag) (# sum {tag n} added)))

; (square n #) becomes (# n n² squared), since (n+1)² is n² + n + n + 1.
(grp
  (perm* (square {tag n} #) (tag [`none `more] n square))
  (perm (none [`square `more] # `zero) (`zero [`squared `back] {# 0} none))
  (perm (more [`none `square] n `succ) (`once (`square n #) more))
  (perm (once (# n s `squared) `more) (`twice (`add s n #) once))
  (perm (twice (# s n `added) `once) (`back (`add s n #) twice))
  (perm (back (# s n `added) `twice) (`succ [`none `squared] {n {`succ s}} back))
  (perm* (squared [`none `back] {n s} tag) (# {tag n} s squared)))

; (monus a b #) becomes (# a b a∸b left), where a∸b is a−b, or 0 if b is the larger.
(grp
  (perm* (monus a {tag b} #) (tag [`all `some] {a b} monus))
  (perm (all [`monus `some] {a #} `zero) (`zero [`left `join] {a # a} all))
  (perm (some [`all `monus] {{tag a} b} `succ) (tag [`none `less] {a b} some))
  (perm (none [`some `less] {# b} `zero) (`zero [`join `back] {# b 0} none))
  (perm (less [`none `some] {a b} `succ) (`back (`monus a b #) less))
  (perm (back (# a b rest `left) `less) (`succ [`none `join] {a b rest} back))
  (perm (join [`none `back] {a b rest} tag) (`succ [`all `left] {{tag a} b rest} join))
  (perm* (left [`all `join] {a b rest} tag) (# a {tag b} rest left)))

; Their composition: (gap x n #) becomes (# x n x∸n² gapped). The square is made, used, and run back up.
(grp
  (perm* (gap x n #) (`compare x (`square n #) gap))
  (perm (compare x (# n s `squared) `gap) (`tidy n (`monus x s #) compare))
  (perm (tidy n (# x s y `left) `compare) (`gapped x y (# n s `squared) tidy))
  (perm* (gapped x y (`square n #) `tidy) (# x n y gapped)))

; (root x #) becomes (# x n rooted).
(perm (root x #) (`rooted (`least `gap `gapped x #) root))
(perm (rooted (# `gap `gapped x n `found) `root) (# x n rooted))

(beq root rooted least found gap gapped)

;? > (root 9 #) = (# 9 3 rooted)
;? > (root 50 #) = (# 50 8 rooted)
;? < (# 16 4 rooted) = (root 16 #)
;? < (# 16 5 rooted)  ; stalls
