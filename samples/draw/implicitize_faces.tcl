# Recognizes a cylinder that is stored as NURBS, and gives the equation of a surface.
pload MODELING CUBICA

pcylinder rod 5 20
nurbsconvert rod rod
set forms [cubica_implicitize rod]
puts $forms
if {![string match "*cylinder*" $forms]} { error "the cylinder was not recognized" }

torus ring 10 2
puts [cubica_implicitize ring]
