// A box of 2 x 1, or 2 x 1 x 1. make.sh sets "solid" and "cubes".
Point(1) = {0, 0, 0}; Point(2) = {2, 0, 0};
Line(1) = {1, 2};
Transfinite Curve{1} = 3;
If (cubes)
  face[] = Extrude {0, 1, 0} { Curve{1}; Layers{1}; Recombine; };
Else
  face[] = Extrude {0, 1, 0} { Curve{1}; Layers{1}; };
EndIf
Physical Curve("wall") = {1};
Physical Surface("floor") = {face[1]};
Physical Surface("floor again") = {face[1]};
If (solid && cubes)
  body[] = Extrude {0, 0, 1} { Surface{face[1]}; Layers{1}; Recombine; };
ElseIf (solid)
  body[] = Extrude {0, 0, 1} { Surface{face[1]}; Layers{1}; };
EndIf
If (solid)
  Physical Volume("body") = {body[1]};
EndIf
