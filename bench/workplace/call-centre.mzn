% Shift design for a call centre: how many agents start each kind of shift at each half hour of a working
% week. Full shifts have a break. Only a few patterns may be in use, and a missing agent costs triple pay.
int: seed = 1274;
function int: draw(int: stream, int: i, int: low, int: high) =
  let { int: a = seed + 104729 * stream + 7919 * i; int: b = a * a mod 1000003 } in low + b * (a + b) mod 999983 mod (high - low + 1);

set of int: Day = 1..5;
set of int: Slot = 1..28;
set of int: Kind = 1..3;
array[Kind] of int: slots = [17, 13, 8];
array[Kind] of int: pause = [9, 7, 0];
array[Kind] of int: wage = [160, 126, 88];
array[Slot] of int: profile = [4, 6, 10, 16, 24, 31, 36, 38, 37, 33, 28, 26, 27, 31, 34, 35, 33, 29, 25, 22, 20, 19, 17, 14, 11, 8, 6, 4];
array[Day, Slot] of int: need = array2d(Day, Slot,
  [profile[t] * (draw(1, d, 85, 125) + draw(2, 28 * d + t, -8, 8)) div 100 | d in Day, t in Slot]);

array[Kind, Slot] of var 0..1: offered;
array[Day, Kind, Slot] of var 0..25: agents;
array[Day, Slot] of var 0..10: missing;
constraint forall(k in Kind, s in Slot where s + slots[k] - 1 > max(Slot))(offered[k, s] = 0);
constraint sum(offered) <= 9;
constraint forall(d in Day, k in Kind, s in Slot)(agents[d, k, s] <= 25 * offered[k, s]);
constraint forall(d in Day, t in Slot)(
  sum(k in Kind, s in max(1, t - slots[k] + 1)..t where t - s + 1 != pause[k])(agents[d, k, s]) + missing[d, t] >= need[d, t]);
constraint forall(d in Day)(10 * sum(agents[d, 3, ..]) <= 3 * sum(k in Kind, s in Slot)(agents[d, k, s]));
solve minimize sum(d in Day, k in Kind, s in Slot)(wage[k] * agents[d, k, s]) + 30 * sum(missing);
