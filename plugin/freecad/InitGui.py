"""FreeCAD runs this when its window opens."""
import FreeCADGui

from cubica_workbench.gui import CubicaWorkbench

FreeCADGui.addWorkbench(CubicaWorkbench())
