# A hyperboloid and Fermat's cubic as solids, which OCCT's own commands then take.
pload MODELING CUBICA

puts [cubica_convert tower "x^2 + 2y^2 = 1 + z^2/4" --box -3,-3,-4,3,3,2 --solid]
checknbshapes tower -solid 1
# The integral of pi (1 + z^2/4) / sqrt(2) from -4 to 2.
checkprops tower -v 26.6573 -deps 1e-5

puts [cubica_convert fermat "x^3 + y^3 + z^3 + 1" --ball 0,0,0,3 --solid]
checknbshapes fermat -solid 1
puts [checkshape fermat]
