# Blends two of DRAW's own cylinders, and fuses the result with a pipe.
pload MODELING CUBICA

cylinder wide 0 0 0 0 0 1 4
plane top 0 0 -7 0 0 1
cylinder narrow 0 0 0 1 0 0 1
plane side 8 0 0 1 0 0
puts [cubica_blend bend --g1 wide --h1 top --g2 narrow --h2 side]

pcylinder pipe 4 10
ttranslate pipe 0 0 -17
bfuse part pipe bend
puts [checkshape part]
checknbshapes part -solid 1
