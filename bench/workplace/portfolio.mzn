% Capital budgeting: choose projects and the year each starts, for the greatest present value. A project
% spends money and engineers for up to three years. Some need another finished first, and some are rivals.
int: seed = 1137;
function int: draw(int: stream, int: i, int: low, int: high) =
  let { int: a = seed + 104729 * stream + 7919 * i; int: b = a * a mod 1000003 } in low + b * (a + b) mod 999983 mod (high - low + 1);

int: n = 22;
set of int: Project = 1..n;
set of int: Year = 1..5;
array[Project] of int: years = [draw(1, p, 1, 3) | p in Project];
array[Project, 1..3] of int: spend = array2d(Project, 1..3, [draw(1 + k, p, 20, 150) | p in Project, k in 1..3]);
array[Project] of int: staff = [draw(5, p, 2, 12) | p in Project];
array[Project] of int: worth = [sum(spend[p, 1..years[p]]) * draw(6, p, 60, 220) div 100 | p in Project];
array[Project] of int: needs = [if p > 5 /\ draw(7, p, 1, 4) = 1 then draw(8, p, 1, p - 1) else 0 endif | p in Project];
array[Year] of int: budget = [310, 340, 350, 330, 300];
array[Year] of int: discount = [100, 92, 85, 78, 72];

array[Project, Year] of var 0..1: start;
constraint forall(p in Project)(sum(start[p, ..]) <= 1);
constraint forall(p in Project, y in Year where y + years[p] - 1 > max(Year))(start[p, y] = 0);
constraint forall(y in Year)(
  sum(p in Project, k in 1..min(y, years[p]))(spend[p, k] * start[p, y - k + 1]) <= budget[y] /\
  sum(p in Project, k in 1..min(y, years[p]))(staff[p] * start[p, y - k + 1]) <= 27);
constraint forall(p in Project where needs[p] > 0, y in Year)(
  start[p, y] <= sum(e in 1..y - years[needs[p]])(start[needs[p], e]));
constraint forall(p in 1..n - 1 where p mod 6 = 0)(sum(start[p, ..]) + sum(start[p + 1, ..]) <= 1);
solve maximize sum(p in Project, y in Year)(worth[p] * discount[y] div 100 * start[p, y]);
