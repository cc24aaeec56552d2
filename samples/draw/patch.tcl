# An eighth of a ball as a patch over a tetrahedron, and a plane bent to pass through a corner.
pload MODELING CUBICA

set corners 0,0,0,2,0,0,0,2,0,0,0,2
puts [cubica_patch octant --equation "x^2 + y^2 + z^2 = 1" --tetrahedron $corners --solid]
checkprops octant -v 0.523599 -deps 1e-5

puts [cubica_patch bent --equation "x + y + z = 1" --tetrahedron $corners --degree 3 --tangent 0,0,2:1,1,0.5]
checknbshapes bent -shell 1
puts [checkshape bent]
