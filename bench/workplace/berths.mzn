% Berth allocation: a place along the quay, an hour and a number of cranes for each ship. More cranes shorten
% the stay, but the terminal has only eleven. Ships pay for time in port and for lying far from their stacks.
include "globals.mzn";
int: seed = 1548;
function int: draw(int: stream, int: i, int: low, int: high) =
  let { int: a = seed + 104729 * stream + 7919 * i; int: b = a * a mod 1000003 } in low + b * (a + b) mod 999983 mod (high - low + 1);

set of int: Ship = 1..30;
int: quay = 100;
array[Ship] of int: arrives = [draw(1, s, 0, 130) | s in Ship];
array[Ship] of int: long = [draw(2, s, 12, 36) | s in Ship];
array[Ship] of int: work = [long[s] * draw(3, s, 110, 240) div 100 | s in Ship];
array[Ship] of int: stack = [draw(4, s, 0, quay - long[s]) | s in Ship];
array[Ship, 1..5] of int: hours = array2d(Ship, 1..5, [1 + work[s] * (9 + c) div (10 * c) | s in Ship, c in 1..5]);

array[Ship] of var 0..quay: place;
array[Ship] of var 0..400: moors;
array[Ship] of var 1..5: cranes;
array[Ship] of var int: stay = [hours[s, cranes[s]] | s in Ship];
constraint forall(s in Ship)(moors[s] >= arrives[s] /\ place[s] + long[s] <= quay /\ cranes[s] <= 1 + long[s] div 8);
constraint diffn(place, moors, long, stay);
constraint cumulative(moors, stay, cranes, 11);
solve minimize sum(s in Ship)(long[s] div 3 * (moors[s] + stay[s] - arrives[s]) + abs(place[s] - stack[s]));
