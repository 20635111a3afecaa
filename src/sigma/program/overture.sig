; The tags of numerals and lists. Queries can name them; files cannot.
(perm* (zero [a . rest] data from) (a [from . rest] data zero))
(perm* (succ [a b . rest] data from) (b [a from . rest] data succ))
(beq zero@nil succ@cons)
