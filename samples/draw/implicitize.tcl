# Steiner's Roman surface from its parametrization. Run with: cubica draw implicitize.tcl
pload MODELING CUBICA

puts [cubica_implicitize --x 2st --y 2t --z 2s --w "s^2 + t^2 + 1"]
