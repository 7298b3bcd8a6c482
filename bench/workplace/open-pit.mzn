% Mine planning: the year in which each block of an open pit is dug, for the greatest present value. The five
% blocks above a block go first. The trucks and the mill have yearly limits, and the mill needs a least grade.
int: seed = 1411;
function int: draw(int: stream, int: i, int: low, int: high) =
  let { int: a = seed + 104729 * stream + 7919 * i; int: b = a * a mod 1000003 } in low + b * (a + b) mod 999983 mod (high - low + 1);

int: side = 13;
int: depth = 5;
set of int: Year = 1..6;
set of int: Side = 1..side;
set of int: Block = 1..side * side * depth;
function int: block(int: x, int: y, int: z) = ((z - 1) * side + y - 1) * side + x;
array[Block] of int: tonnes = [draw(1, b, 8, 13) | b in Block];
array[Block] of int: grade = [max(0, draw(2, block(x, y, z), 30, 110) - 8 * abs(x - 6) - 7 * abs(y - 8) - 9 * abs(z - 4))
                              | z in 1..depth, y in Side, x in Side];
set of int: Ore = {b | b in Block where grade[b] >= 25};
array[Block] of int: value = [tonnes[b] * (if b in Ore then grade[b] - 20 else -8 endif) | b in Block];
array[Year] of int: discount = [100, 90, 81, 73, 66, 59];

% dug[b, t]: by the end of year t
array[Block, 0..max(Year)] of var 0..1: dug;
constraint forall(b in Block)(dug[b, 0] = 0 /\ forall(t in Year)(dug[b, t - 1] <= dug[b, t]));
constraint forall(z in 2..depth, x, y in Side, i, j in -1..1 where abs(i) + abs(j) <= 1, t in Year)(
  dug[block(x, y, z), t] <= if x + i in Side /\ y + j in Side then dug[block(x + i, y + j, z - 1), t] else 0 endif);
constraint forall(t in Year)(
  sum(b in Block)(tonnes[b] * (dug[b, t] - dug[b, t - 1])) <= 560 /\
  sum(b in Ore)(tonnes[b] * (dug[b, t] - dug[b, t - 1])) <= 300 /\
  sum(b in Ore)(tonnes[b] * (grade[b] - 45) * (dug[b, t] - dug[b, t - 1])) >= 0);
solve maximize sum(b in Block, t in Year)(value[b] * discount[t] div 100 * (dug[b, t] - dug[b, t - 1]));
