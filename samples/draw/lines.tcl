# The three real lines of Fermat's cubic, as edges in a box and as the curves fermat_1 to fermat_3.
pload MODELING CUBICA

puts [cubica_lines fermat "x^3 + y^3 + z^3 + 1" --box -2,-2,-2,2,2,2]
checknbshapes fermat -edge 3
puts [dump fermat_3]
