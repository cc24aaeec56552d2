# A plane tangent to a torus at two points cuts it in two circles.
pload MODELING CUBICA

ptorus ring 5 3
puts [cubica_section circles ring --equation "4z = 3x"]
if {[llength [explode circles e]] != 4} { error "expected four arcs" }
