% Aircraft landing: a runway and a second for each arrival, near its target. On one runway an aircraft keeps
% clear of the wake of those ahead, and across the two, 20 seconds. Heavy aircraft need the long runway.
int: seed = 1959;
function int: draw(int: stream, int: i, int: low, int: high) =
  let { int: a = seed + 104729 * stream + 7919 * i; int: b = a * a mod 1000003 } in low + b * (a + b) mod 999983 mod (high - low + 1);

set of int: Plane = 1..18;
array[Plane] of int: class = [[1, 2, 2, 2, 3][draw(1, a, 1, 5)] | a in Plane];
array[1..3, 1..3] of int: wake = [| 82, 69, 60 | 131, 69, 60 | 196, 157, 96 |];
array[Plane] of int: target = [200 + 55 * a + draw(2, a, -90, 90) | a in Plane];
array[Plane] of int: early = [draw(3, a, 1, 3) | a in Plane];
array[Plane] of int: late = [class[a] + draw(4, a, 1, 4) | a in Plane];

array[Plane] of var 0..3600: lands;
array[Plane] of var 1..2: runway;
constraint forall(a in Plane)(lands[a] >= target[a] - 90 /\ lands[a] <= target[a] + 600);
constraint forall(a in Plane where class[a] = 3)(runway[a] = 1);
constraint forall(a, b in Plane where a < b)(
  abs(lands[a] - lands[b]) >= 20 /\
  (runway[a] = runway[b] -> lands[a] + wake[class[a], class[b]] <= lands[b] \/ lands[b] + wake[class[b], class[a]] <= lands[a]));
solve minimize sum(a in Plane)(early[a] * max(0, target[a] - lands[a]) + late[a] * max(0, lands[a] - target[a]));
