"""Joins a reducer to a pipe that is out of line with it, and fuses the three."""
import cubica

reducer = cubica.reducer(diameter=60, to_diameter=40, length=50, straight=10, wall=3)
pipe = cubica.blend(from_=((180, 40, 0), (1, 0, 0), 20), to=((240, 40, 0), (-1, 0, 0), 20), wall=3)
run = cubica.join(reducer, pipe, fuse=True)
run.save("run.step")

ports = cubica.ends(run, open=True)["ends"]
for port in ports:
    print(f"port {port['id']}: radius {port['radius']:g} at {port['center']}")
assert sorted(round(port["radius"]) for port in ports) == [20, 30]

try:
    cubica.elbow(diameter=60, angle=90, bend_radius=20)
except cubica.Error as error:
    print("refused:", error)
