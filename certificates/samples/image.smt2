; Two uniform interpolants: one needs a new element for e, and the other a rounded bound.
(declare-sort U 0)
(declare-fun f (U U) U)
(declare-const e U) (declare-const a U) (declare-const b U) (declare-const c U) (declare-const d U)
(declare-const n Int) (declare-const x Int)
(assert (! (and (= (f e a) b) (= (f e c) d)) :named Calls))
(assert (! (and (<= (+ x n) (- 1)) (<= (- x n) (- 2))) :named Bounds))
(get-uniform-interpolant Calls (e))
(get-uniform-interpolant Bounds (n))
