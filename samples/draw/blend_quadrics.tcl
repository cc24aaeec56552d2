# Guo, Wu and Zhang's example 5.1: one cubic between two cones. Run with: cubica draw blend_quadrics.tcl
pload MODELING CUBICA

puts [cubica_blend cones --g1 "y^2 + z^2 = 3/2 (x-1)^2" --h1 "x = 3" \
                         --g2 "x^2 + z^2 = 3/2 (y-1)^2" --h2 "y = 3" -o cones.step]
puts [checkshape cones]
checknbshapes cones -solid 1 -face 6
