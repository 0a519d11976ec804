;; For load_lisp/2. The lawn and the road are wet: one shower explains both.

(wet LAWN)
(wet ROAD)

(if (and (rain) (etc1_wet 0.9 x)) (wet x))
(if (etc0_wet 0.05 x) (wet x))
(if (etc0_rain 0.1) (rain))
