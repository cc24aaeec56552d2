# Points in, on and out of a torus, and the four hits of a ray through it.
pload MODELING CUBICA

ptorus ring 10 3
set states [cubica_classify ring --point 10,0,0 --point 0,13,0 --point 0,0,0]
if {[join $states] ne "in on out"} { error "unexpected states: $states" }
puts [cubica_rays ring --ray -20,1,1:1,0,0 --all]
