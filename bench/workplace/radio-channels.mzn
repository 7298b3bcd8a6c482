% Frequency planning: a channel for each transmitter of a cellular network. Those on one mast are three channels
% apart, and each mast has a band it may not use. Nearby masts interfere on the same channel, and less on the next.
int: seed = 2233;
function int: draw(int: stream, int: i, int: low, int: high) =
  let { int: a = seed + 104729 * stream + 7919 * i; int: b = a * a mod 1000003 } in low + b * (a + b) mod 999983 mod (high - low + 1);

set of int: Mast = 1..32;
int: each = 3;
set of int: Radio = 1..each * max(Mast);
array[Radio] of Mast: mast = [1 + (r - 1) div each | r in Radio];
array[Mast] of int: x = [draw(1, m, 0, 100) | m in Mast];
array[Mast] of int: y = [draw(2, m, 0, 100) | m in Mast];
array[Mast] of int: barred = [draw(3, m, 1, 17) | m in Mast];
array[Mast, Mast] of int: noise = array2d(Mast, Mast,
  [max(0, 1100 - pow(x[m] - x[k], 2) - pow(y[m] - y[k], 2)) div 100 | m, k in Mast]);

array[Radio] of var 1..18: channel;
constraint forall(r in Radio)(not (channel[r] in barred[mast[r]]..barred[mast[r]] + 1));
constraint forall(r, s in Radio where r < s /\ mast[r] = mast[s])(abs(channel[r] - channel[s]) >= 3);
solve minimize sum(r, s in Radio where mast[r] < mast[s] /\ noise[mast[r], mast[s]] > 0)(
  noise[mast[r], mast[s]] * (4 * (channel[r] = channel[s]) + (abs(channel[r] - channel[s]) = 1)));
