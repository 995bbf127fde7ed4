; A curve of degree three, whose roots meet, with a Boolean constant and a quoted name.
(declare-const upper Bool)
(declare-const |p 0| Real)
(declare-const y Real)
(assert (= (+ (* y y y) (* |p 0| y) 1) 0))
(assert (= upper (> y 0)))
