"""Closes a pipe with a G2 cubic cap, and measures the contact of its rounded equation with the cylinder."""
import cubica

pipe = "x^2 + y^2 = 900"
vessel = cubica.cap(end="0,0,0:0,0,1:30", height=40, length=100, wall=3)
vessel.save("capped.step")

found = cubica.contact(pipe, vessel.report["equation"], boundary="z", tolerance=1e-7)
print(f"G{found['order']} contact; the wall is at least {vessel.report['thinnest_wall']:.3f}")
assert found["order"] == 2

exact = cubica.continuation(pipe, boundary="z", order=2, through=[(0, 0, 40)])
print(exact["member"]["equation"])
assert exact["member"]["g"] == "9/640"
