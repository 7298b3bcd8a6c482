; One baker and two ovens. Times are in minutes.
(define (problem morning)
  (:domain bakery)
  (:objects
    baker1 - baker
    deck small - oven
    rye rolls buns - dough)
  (:init
    (cold deck) (= (heating-time deck) 7.5)
    (cold small) (= (heating-time small) 5)
    (mixed rye) (= (rising-time rye) 30) (= (baking-time rye) 25)
    (mixed rolls) (= (rising-time rolls) 15) (= (baking-time rolls) 12.5)
    (mixed buns) (= (rising-time buns) 20) (= (baking-time buns) 15)
    (fits rye deck) (fits rolls small) (fits buns deck) (fits buns small))
  (:goal (and (baked rye) (baked rolls) (baked buns)))
  (:metric minimize (total-time)))
