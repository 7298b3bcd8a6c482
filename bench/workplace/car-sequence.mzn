% Car sequencing: the order of a shift's cars through the paint shop and the assembly line. A station that fits
% an option copes with p cars in any q, and each one more costs ten. A change of colour costs three, and the
% guns must be purged by one at least every eight cars.
include "globals.mzn";
int: seed = 1822;
function int: draw(int: stream, int: i, int: low, int: high) =
  let { int: a = seed + 104729 * stream + 7919 * i; int: b = a * a mod 1000003 } in low + b * (a + b) mod 999983 mod (high - low + 1);

int: n = 80;
set of int: Variant = 1..20;
set of int: Option = 1..5;
array[Option] of int: p = [1, 2, 1, 2, 1];
array[Option] of int: q = [2, 3, 3, 5, 5];
array[Variant, Option] of int: has = array2d(Variant, Option,
  [bool2int(draw(o, v, 1, 100) <= 85 * p[o] div q[o]) | v in Variant, o in Option]);
array[Variant] of int: paint = [draw(6, v, 1, 6) | v in Variant];
array[1..n] of Variant: orders = [draw(7, i, 1, max(Variant)) | i in 1..n];

array[1..n] of var Variant: car;
array[1..n] of var int: colour = [paint[car[i]] | i in 1..n];
constraint global_cardinality(car, [v | v in Variant], [count(orders, v) | v in Variant]);
constraint forall(i in 1..n - 8)(exists(j in i..i + 7)(colour[j] != colour[j + 1]));
solve minimize 10 * sum(o in Option, i in 1..n - q[o] + 1)(max(0, sum(j in i..i + q[o] - 1)(has[car[j], o]) - p[o]))
  + 3 * count(i in 1..n - 1)(colour[i] != colour[i + 1]);
