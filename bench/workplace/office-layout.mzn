% Office layout: a room for each team in a building of three floors, for the least walking between teams.
% Large teams need large rooms, two teams receive visitors on the ground floor, and some pairs stay apart.
include "globals.mzn";
int: seed = 2096;
function int: draw(int: stream, int: i, int: low, int: high) =
  let { int: a = seed + 104729 * stream + 7919 * i; int: b = a * a mod 1000003 } in low + b * (a + b) mod 999983 mod (high - low + 1);

set of int: Team = 1..22;
set of int: Room = 0..23;
array[Room] of int: level = array1d(Room, [r div 8 | r in Room]);
% Rooms face each other along a corridor, with the stairs at one end.
array[Room, Room] of int: walk = array2d(Room, Room, [let { int: a = r mod 8 div 2; int: b = s mod 8 div 2 } in
  if level[r] = level[s] then 1 + 2 * abs(a - b) else 2 + 2 * (a + b) + 4 * abs(level[r] - level[s]) endif | r, s in Room]);
array[Room] of int: desks = array1d(Room, [[8, 12, 12, 20][1 + (r + level[r]) mod 4] | r in Room]);
array[Team] of int: people = [if t mod 6 = 0 then draw(1, t, 13, 20) else draw(1, t, 4, 11) endif | t in Team];
array[Team, Team] of int: trips = array2d(Team, Team,
  [if t < u /\ draw(2, 30 * t + u, 1, 10) <= 3 then draw(3, 30 * t + u, 1, 25) else 0 endif | t, u in Team]);

array[Team] of var Room: room;
constraint all_different(room);
constraint forall(t in Team)(desks[room[t]] >= people[t]);
constraint level[room[1]] = 0 /\ level[room[2]] = 0;
constraint forall(t in {3, 9, 15})(level[room[t]] != level[room[t + 1]]);
solve minimize sum(t, u in Team where trips[t, u] > 0)(trips[t, u] * walk[room[t], room[u]]);
