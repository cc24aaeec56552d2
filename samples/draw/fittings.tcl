# A hollow reducing elbow, and an eccentric reducer with straight ends.
pload MODELING CUBICA

puts [cubica_elbow bend --diameter 60 --to-diameter 40 --angle 90 --bend-radius 90 --wall 3]
puts [cubica_reducer step --diameter 60 --to-diameter 40 --length 70 --eccentric --straight 10]
puts [checkshape bend]
puts [checkshape step]
