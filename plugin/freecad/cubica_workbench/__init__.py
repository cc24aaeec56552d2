"""Cubica's workbench for FreeCAD. Scripts use `cubica_workbench.features`, which needs no window."""
