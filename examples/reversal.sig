; Reversing a list in Σ, with a loop that runs as well up as down.
;
; [] is {nil # #}, and [x . xs] is {cons x xs}. The tag of a list is a permutation that chooses: it hands over to the
; first or the second entry of a table, and leaves its caller in that entry's place.
(perm (nil [case . others] load caller) (case [caller . others] load nil))
(perm (cons [other case . others] load caller) (case [other caller . others] load cons))

; (reverse xs #) becomes (# ys reversed). Items move one at a time from xs to the front of ys.
;
; A reversible loop needs two tests. Going down, an empty xs says that it is over. Going up, an empty ys does.
(grp
  ; Enter the loop with an empty ys, by way of its tag.
  (perm* (reverse xs #) (`nil [`look `move] {xs # #} reverse))
  ; Both ways into the loop arrive here. Put ys together, and let the tag of xs choose.
  (perm (look [`reverse `move] {{xs-tag x xs} y ys} ys-tag)
        (xs-tag [`reversed `move] {x xs {ys-tag y ys}} look))
  ; There is an item: go round again with it on ys.
  (perm (move [`reversed `look] {x xs ys} `cons) (`cons [`reverse `look] {xs x ys} move))
  ; There is none.
  (perm* (reversed [`look `move] {# # ys} `nil) (# ys reversed)))

; A variable that is built twice is copied. One that is matched twice must meet equivalent values, or the run stalls.
(perm (palindrome xs #) (`is-palindrome xs (`reverse xs #) palindrome))
(perm (is-palindrome xs (# xs `reversed) `palindrome) (# xs is-palindrome))

(beq reverse reversed palindrome is-palindrome)

;? > (reverse [1 2 3] #) = (# [3 2 1] reversed)
;? < (# [[1 2] [] 3] reversed) = (reverse [3 [] [1 2]] #)
;? > (palindrome [1 2 1] #) = (# [1 2 1] is-palindrome)
;? > (palindrome [1 2 3] #)  ; stalls
