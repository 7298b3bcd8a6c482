; Bakers knead doughs, which rise on their own and are then baked. An oven bakes
; one dough at a time, and must be heated again after each.
(define (domain bakery)
  (:requirements :typing :negative-preconditions :durative-actions :fluents)
  (:types baker oven dough)
  (:predicates
    (busy ?b - baker)
    (hot ?o - oven) (cold ?o - oven)
    (fits ?d - dough ?o - oven)
    (mixed ?d - dough) (kneaded ?d - dough) (risen ?d - dough) (baked ?d - dough))
  (:functions
    (heating-time ?o - oven)
    (rising-time ?d - dough)
    (baking-time ?d - dough))

  (:durative-action knead
    :parameters (?b - baker ?d - dough)
    :duration (= ?duration 10)
    :condition (and (at start (mixed ?d)) (at start (not (busy ?b))))
    :effect (and (at start (not (mixed ?d))) (at start (busy ?b))
                 (at end (not (busy ?b))) (at end (kneaded ?d))))

  (:durative-action rise
    :parameters (?d - dough)
    :duration (= ?duration (rising-time ?d))
    :condition (at start (kneaded ?d))
    :effect (and (at start (not (kneaded ?d))) (at end (risen ?d))))

  (:durative-action heat
    :parameters (?o - oven)
    :duration (= ?duration (heating-time ?o))
    :condition (at start (cold ?o))
    :effect (and (at start (not (cold ?o))) (at end (hot ?o))))

  (:durative-action bake
    :parameters (?d - dough ?o - oven)
    :duration (= ?duration (baking-time ?d))
    :condition (and (at start (risen ?d)) (at start (hot ?o)) (over all (fits ?d ?o)))
    :effect (and (at start (not (risen ?d))) (at start (not (hot ?o)))
                 (at end (baked ?d)) (at end (cold ?o)))))
