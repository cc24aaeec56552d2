# Joins two rods by their ports, by their end faces, and by two bare circles.
pload MODELING CUBICA

pcylinder lower 5 20
pcylinder upper 3 20
ttranslate upper 8 0 50
puts [cubica_ends lower]

puts [cubica_join whole lower:2 upper --fuse]
checknbshapes whole -solid 1

explode lower face
explode upper face
puts [cubica_join same lower_2 upper_3 --first-in lower --second-in upper --fuse]
checkprops same -equal whole

explode lower_2 edge
explode upper_3 edge
puts [cubica_join link lower_2_1 upper_3_1]
puts [checkshape link]
