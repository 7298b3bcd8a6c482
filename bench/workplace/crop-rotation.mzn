% Crop rotation: what each field of a farm grows in each of six years, for the greatest margin. A crop's yield
% depends on the soil and on the crop before it. There are contracts to fill and a limit on water, and
% neighbouring fields may not both grow potatoes.
include "globals.mzn";
int: seed = 2507;
function int: draw(int: stream, int: i, int: low, int: high) =
  let { int: a = seed + 104729 * stream + 7919 * i; int: b = a * a mod 1000003 } in low + b * (a + b) mod 999983 mod (high - low + 1);

enum Crop = {wheat, barley, rapeseed, beans, potatoes, grass};
set of int: Field = 1..20;
set of int: Year = 1..6;
array[Field] of int: hectares = [draw(1, f, 6, 30) | f in Field];
array[Crop] of int: margin = [90, 65, 85, 45, 170, 25];
array[Crop] of int: water = [3, 2, 3, 2, 8, 1];
array[Field, Crop] of int: soil = array2d(Field, Crop, [draw(1 + c, f, 75, 125) | f in Field, c in Crop]);
% Per cent of the usual yield, by last year's crop and this year's.
array[Crop, Crop] of int: effect =
 [| 80, 95, 100, 100, 100, 100 | 85, 85, 105, 100, 100, 100 | 112, 105, 60, 90, 95, 100
  | 118, 110, 95, 60, 105, 100 | 108, 105, 95, 100, 50, 100 | 115, 108, 105, 95, 90, 110 |];

array[Field, 0..max(Year)] of var Crop: crop;
function var int: area(int: y, Crop: c) = sum(f in Field)(hectares[f] * (crop[f, y] = c));
constraint forall(f in Field)(crop[f, 0] = to_enum(Crop, draw(8, f, 1, 6)));
constraint forall(f in Field, y in 0..max(Year) - 3)(
  all_different_except([crop[f, z] | z in y..y + 3], {wheat, barley, grass}));
constraint forall(f in Field)(exists(y in Year)(crop[f, y] in {beans, grass}));
constraint forall(f, g in Field where (g = f + 1 /\ f mod 5 != 0) \/ g = f + 5, y in Year)(
  crop[f, y] != potatoes \/ crop[g, y] != potatoes);
constraint forall(y in Year)(
  100 * area(y, barley) >= 15 * sum(hectares) /\ 100 * area(y, grass) >= 8 * sum(hectares) /\
  100 * area(y, wheat) <= 35 * sum(hectares) /\ 10 * sum(c in Crop)(water[c] * area(y, c)) <= 33 * sum(hectares));
solve maximize sum(f in Field, y in Year)(
  let { array[Crop, Crop] of int: earns = array2d(Crop, Crop,
    [hectares[f] * margin[c] * soil[f, c] * effect[b, c] div 10000 | b, c in Crop]) } in earns[crop[f, y - 1], crop[f, y]]);
