"""A smooth ring through the vertices of a coarse torus."""
import math

import cubica

AROUND, ACROSS = 10, 6
with open("ring.obj", "w", encoding="utf-8") as mesh:
    for i in range(AROUND):
        for j in range(ACROSS):
            u, v = 2 * math.pi * i / AROUND, 2 * math.pi * j / ACROSS
            radius = 30 + 12 * math.cos(v)
            print("v", radius * math.cos(u), radius * math.sin(u), 12 * math.sin(v), file=mesh)
    for i in range(AROUND):
        for j in range(ACROSS):
            corners = [(i, j), (i + 1, j), (i + 1, j + 1), (i, j + 1)]
            print("f", *(a % AROUND * ACROSS + b % ACROSS + 1 for a, b in corners), file=mesh)

ring = cubica.smooth("ring.obj")
ring.save("ring.png")
print(ring["patches"], "patches enclose", ring["volume"])
assert math.isclose(ring["volume"], 2 * math.pi**2 * 30 * 12**2, rel_tol=0.05)

dome = cubica.macro(corner=["0,0,0:-1,-1,3", "10,0,0:1,0,2", "0,10,0:0,1,2"])
dome.save("dome.step")
