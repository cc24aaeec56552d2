# A pipe closed by a G2 cubic cap, as one solid, and the contact of that cubic with a DRAW cylinder.
pload MODELING CUBICA

puts [cubica_cap vessel --end 0,0,0:0,0,1:30 --height 40 --length 100]
checknbshapes vessel -solid 1 -face 3
# pi r^2 (length + 3/4 height).
checkprops vessel -v 367566 -deps 1e-5
puts [checkshape vessel]

cylinder pipe 30
set cubic [lindex [split [cubica_continuation pipe --boundary z --order 2 --through 0,0,40] \n] 0]
set found [cubica_contact pipe $cubic --boundary z]
puts $found
if {![string match *G2* $found]} {error "the cap is not G2"}
