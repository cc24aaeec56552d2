"""How features look in the tree. Documents store the names of this module and its class."""
from pathlib import Path
from typing import Any

from .stateless import Stateless

LINE_COLOUR = (0.9, 0.1, 0.1, 0.0)


def icon(name: str) -> str:
    return str(Path(__file__).parent / "icons" / f"{name}.svg")


def colour_lines(obj: Any) -> None:
    """Tells a cubic's lines, which come last in the shape, from the edges of its faces."""
    if not hasattr(obj, "ShowLines") or obj.Shape.isNull():
        return
    lines = sum(child.ShapeType == "Edge" for child in obj.Shape.childShapes())
    view = obj.ViewObject
    # Colours go only to edges that are already drawn, and this makes FreeCAD draw the new shape.
    view.Deviation = view.Deviation
    view.LineColorArray = [view.LineColor] * (len(obj.Shape.Edges) - lines) + [LINE_COLOUR] * lines


class ViewProvider(Stateless):
    def attach(self, view: Any) -> None:
        self.view = view

    def getIcon(self) -> str:
        return icon(type(self.view.Object.Proxy).__name__)

    def updateData(self, obj: Any, name: str) -> None:
        if name == "Shape":
            colour_lines(obj)

    def onChanged(self, view: Any, name: str) -> None:
        if name == "Visibility" and view.Visibility:
            colour_lines(view.Object)
