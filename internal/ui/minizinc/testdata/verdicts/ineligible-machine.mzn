% A flexible job shop in which a time of 0 means that the machine cannot do the task.
include "globals.mzn";
array[1..3, 1..2] of int: time = [| 3, 0 | 0, 4 | 2, 1 |];
array[1..3] of var 0..9: start;
array[1..3] of var 1..4: length;
array[1..3, 1..2] of var opt 0..9: on = array2d(1..3, 1..2,
  [if time[t, m] = 0 then <> else let { var opt 0..9: s } in s endif | t in 1..3, m in 1..2]);
constraint forall(t in 1..3)(alternative(start[t], length[t], on[t, ..], time[t, ..]));
constraint forall(m in 1..2)(disjunctive(on[.., m], time[.., m]));
constraint cumulative(array1d(on), array1d(time), [1 | t in 1..6], 2);
solve minimize max(t in 1..3)(start[t] + length[t]);
