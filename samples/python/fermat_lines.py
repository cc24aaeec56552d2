"""Fermat's cubic surface in a ball, with its three real lines."""
import cubica

fermat = "x^3 + y^3 + z^3 + 1"
print("family:", cubica.lines(fermat).report["family"])

surface = cubica.convert(fermat, ball=(0, 0, 0, 3), lines=True)
surface.save("fermat.png")
print("lines:", [curve.name for curve in surface.curves])
assert len(surface.curves) == 3
