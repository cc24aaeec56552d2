# The monkey saddle as a face, and as the surface saddle_1. Run with: cubica draw parametrize.tcl
pload MODELING CUBICA

puts [cubica_parametrize saddle "z = x^3 - 3 x y^2" --range -1,1,-1,1]
puts [checkshape saddle]
checknbshapes saddle -face 1
puts [dump saddle_1]
