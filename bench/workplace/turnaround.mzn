% A refinery's maintenance stop: each job is done at a normal, hurried or contracted pace, with its own length,
% crew and price. Jobs share the fitters and one crane. Each hour that the plant stands still costs 40.
include "globals.mzn";
int: seed = 2370;
function int: draw(int: stream, int: i, int: low, int: high) =
  let { int: a = seed + 104729 * stream + 7919 * i; int: b = a * a mod 1000003 } in low + b * (a + b) mod 999983 mod (high - low + 1);

int: n = 24;
set of int: Job = 1..n;
set of int: Pace = 1..3;
array[Job] of int: base = [draw(1, j, 4, 20) | j in Job];
array[Job] of int: gang = [draw(2, j, 2, 5) | j in Job];
array[Job, Pace] of int: hours = array2d(Job, Pace, [[base[j], (2 * base[j] + 2) div 3, base[j] + 2][p] | j in Job, p in Pace]);
array[Job, Pace] of int: crew = array2d(Job, Pace, [[gang[j], gang[j] + 2, 1][p] | j in Job, p in Pace]);
array[Job, Pace] of int: price = array2d(Job, Pace,
  [[0, draw(3, j, 4, 12), gang[j] * draw(4, j, 3, 6)][p] * base[j] | j in Job, p in Pace]);
array[Job] of set of Job: after = [{draw(4 + k, j, max(1, j - 10), j - 1) | k in 1..2 where j > 4} | j in Job];
set of Job: Lift = {j | j in Job where draw(7, j, 1, 5) = 1};

array[Job] of var 0..sum(base): start;
array[Job] of var Pace: pace;
array[Job] of var int: takes = [hours[j, pace[j]] | j in Job];
constraint forall(j in Job, i in after[j])(start[i] + takes[i] <= start[j]);
constraint cumulative(start, takes, [crew[j, pace[j]] | j in Job], 14);
constraint disjunctive([start[j] | j in Lift], [takes[j] | j in Lift]);
constraint count(pace, 3) <= 5;
solve minimize 40 * max(j in Job)(start[j] + takes[j]) + sum(j in Job)(price[j, pace[j]]);
