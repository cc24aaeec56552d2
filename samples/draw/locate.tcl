# A ray passes through a torus four times, and a point of the torus has one (u, v).
pload MODELING CUBICA

torus ring 10 3
puts [cubica_locate ring --ray -20,1,1:1,0,0]
puts [cubica_locate ring --point 0,10,3]
