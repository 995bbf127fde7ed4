; The values of a sum of squares on a simplex in twelve dimensions, whose size is free.
; EXPECT: (and (>= value 0) (>= size 0) (>= (+ (* size size) (- value)) 0))
(declare-const size Real)
(declare-const value Real)
(get-qe (exists ((a Real) (b Real) (c Real) (d Real) (e Real) (f Real) (g Real) (h Real) (i Real) (j Real) (k Real) (l Real))
  (and (>= a 0) (>= b 0) (>= c 0) (>= d 0) (>= e 0) (>= f 0) (>= g 0) (>= h 0) (>= i 0) (>= j 0) (>= k 0) (>= l 0)
       (<= (+ a b c d e f g h i j k l) size)
       (= value (+ (* a a) (* b b) (* c c) (* d d) (* e e) (* f f) (* g g) (* h h) (* i i) (* j j) (* k k) (* l l))))))
