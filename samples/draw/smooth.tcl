# An octahedron becomes the sphere through its vertices, and a triangle with normals becomes a dome.
pload MODELING CUBICA

set file [open octahedron.obj w]
foreach vertex {{2 0 0} {-2 0 0} {0 2 0} {0 -2 0} {0 0 2} {0 0 -2}} { puts $file "v $vertex" }
foreach face {{1 3 5} {3 2 5} {2 4 5} {4 1 5} {3 1 6} {2 3 6} {4 2 6} {1 4 6}} { puts $file "f $face" }
close $file
puts [cubica_smooth ball octahedron.obj]
checkprops ball -v 33.5103 -deps 1e-5

puts [cubica_macro dome --corner 0,0,0:-1,-1,3 --corner 10,0,0:1,0,2 --corner 0,10,0:0,1,2]
checknbshapes dome -shell 1
puts [checkshape dome]
