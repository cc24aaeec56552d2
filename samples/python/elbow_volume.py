"""Makes a reducing elbow, saves it, and measures it again by counting random points."""
import numpy

import cubica

elbow = cubica.elbow(diameter=60, to_diameter=40, angle=90, bend_radius=90, wall=3)
elbow.save("elbow.step")

low, high = numpy.array([0, -35, -35]), numpy.array([125, 90, 35])
points = numpy.random.default_rng(0).uniform(low, high, (500_000, 3))
inside = cubica.Classifier(elbow).contains(points)

volume = inside.mean() * numpy.prod(high - low)
print(f"volume: {elbow.report['volume']:.0f} reported, {volume:.0f} by counting")
assert abs(volume / elbow.report["volume"] - 1) < 0.03
