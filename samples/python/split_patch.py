"""Splits a cubic patch at an inner point, and checks that the four pieces join smoothly."""
import cubica

corners = [(0, 0, 0), (3, 0, 0), (0, 3, 0), (0, 0, 3)]
shell = cubica.patch(equation="x + y + z + xyz = 2", tetrahedron=corners, split=(0.5, 0.5, 0.5))
shell.save("pieces.step")

print(f"{shell.report['faces']} faces from {len(shell.report['patches'])} patches")
assert shell.report["shells"] == 1
assert max(joint["c1"] for joint in shell.report["joints"]) < 1e-12
