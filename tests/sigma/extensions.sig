; What this implementation adds to the original.
(inh "parts/mirror" mirror mirrored)
(perm (échange α β #) (# β α échange))
(perm (ticked x #) (# x `ticked))
(perm (same x x #) (# x same))
(grp (perm (hidden x #) (# x x hidden)))
(def ones [1 . ones])
(def ones-too [1 1 . ones-too])
(def mostly-ones [1 1 2 . mostly-ones])

;? > (échange 1 2 #)
;? > (ticked 1 #)
;? > (hidden 1 #)
;? > (same ones ones-too #)
;? > (same ones [1 . ones-too] #)
;? > (same ones mostly-ones #)  ; stalls
;? > (mirror [1 2] #) = (# [2 1] mirrored)
;? > (mirror [1 2] #) = (# [_ 1] _)
;? > (mirror [1 2] #) = (# [1 2] mirrored)  ; mismatch
;? | (mirror [1 2] #)
;? | (# [1 2] mirrored)
;? (# [1 2] mirrored)
