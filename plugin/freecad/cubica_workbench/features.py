"""The parametric features. Documents store the names of this module, its classes and their properties."""
from typing import Any, NamedTuple

import FreeCAD
import Part

import cubica

from .stateless import Stateless
from .view import ViewProvider

FORMAT_VERSION = 1


class Property(NamedTuple):
    name: str
    kind: str
    default: Any
    tip: str


BULGE = Property("Bulge", "Float", 0.02, "How far the radius may leave the range of the ends', as a fraction")
TENSION = Property("Tension", "Float", 1.0, "From 0.1 to 10; more keeps the ends' directions for longer")
FITTING = (
    Property("Diameter", "Length", 60, "The outer diameter at the start"),
    Property("ToDiameter", "Length", 40, "The outer diameter at the end; 0 for the same as at the start"),
    Property("Wall", "Length", 3, "The thickness of the wall; 0 for a solid rod"),
    Property("Straight", "Length", 0, "The length of plain pipe added at both ends"),
    BULGE,
)


class Feature(Stateless):
    """The proxy of a Part::FeaturePython. All state is in the object's properties, so undo sees it."""

    properties: tuple[Property, ...] = ()

    @classmethod
    def create(cls, document: Any, **values: Any) -> Any:
        """Adds the feature, with the given values of its properties. It has no shape until a recompute."""
        obj = document.addObject("Part::FeaturePython", cls.__name__)
        obj.addProperty("App::PropertyInteger", "FormatVersion", "Cubica", "How this feature is stored")
        obj.FormatVersion = FORMAT_VERSION
        obj.setEditorMode("FormatVersion", ["ReadOnly"])
        for name, kind, default, tip in cls.properties:
            obj.addProperty("App::Property" + kind, name, "Cubica", tip)
            setattr(obj, name, default)
        for name, value in values.items():
            setattr(obj, name, value)
        obj.Proxy = cls()
        obj.Proxy.present(obj)
        return obj

    def present(self, obj: Any) -> None:
        # A document saved without a window has no view provider, and would draw nothing.
        if FreeCAD.GuiUp and not isinstance(obj.ViewObject.Proxy, ViewProvider):
            obj.ViewObject.Proxy = ViewProvider()

    def onDocumentRestored(self, obj: Any) -> None:
        self.present(obj)

    def execute(self, obj: Any) -> None:
        """When this raises, FreeCAD marks the feature with the message and keeps its shape."""
        try:
            if obj.FormatVersion > FORMAT_VERSION:
                raise ValueError(f"this feature has format version {obj.FormatVersion}, and this Cubica "
                                 f"reads up to {FORMAT_VERSION}; install a newer one to change it")
            obj.Shape = self.build(obj)
        except (cubica.Error, ValueError) as error:
            raise RuntimeError(str(error)) from None

    def build(self, obj: Any) -> Any:
        raise NotImplementedError


def lengths_given(**lengths: Any) -> dict[str, Any]:
    """In millimetres, without those that are 0, which is how a property says "none"."""
    return {name: length.Value for name, length in lengths.items() if length.Value != 0}


def with_ends_first(tube: Any) -> Any:
    """A tube whose ends are Face1 and Face2, so that links to them outlast a change in its pieces."""
    faces = sorted(tube.to_freecad().Faces, key=lambda face: not isinstance(face.Surface, Part.Plane))
    return Part.Solid(Part.Shell(faces))


def fitting_options(obj: Any) -> dict[str, Any]:
    return {"diameter": obj.Diameter.Value, "to_diameter": obj.ToDiameter.Value or obj.Diameter.Value,
            "max_bulge": obj.Bulge, **lengths_given(wall=obj.Wall, straight=obj.Straight)}


class Elbow(Feature):
    properties = (
        *FITTING,
        Property("Angle", "Angle", 90, "How far it turns, less than 360 degrees"),
        Property("BendRadius", "Length", 90, "The radius of the centre line"),
    )

    def build(self, obj: Any) -> Any:
        return with_ends_first(
            cubica.elbow(angle=obj.Angle.Value, bend_radius=obj.BendRadius.Value, **fitting_options(obj)))


class Reducer(Feature):
    properties = (
        *FITTING,
        Property("Length", "Length", 80, "The length, without the straight ends"),
        Property("Eccentric", "Bool", False, "Keep one side flat"),
    )

    def build(self, obj: Any) -> Any:
        return with_ends_first(
            cubica.reducer(length=obj.Length.Value, eccentric=obj.Eccentric, **fitting_options(obj)))


class ImplicitSolid(Feature):
    properties = (
        Property("Equation", "String", "x^3 + y^3 + z^3 = 1000",
                 "Of degree one to three in x, y and z, in millimetres; "
                 "the solid is where the left side is at most the right"),
        Property("BoxMin", "VectorDistance", (-30, -30, -30), "The low corner of the box"),
        Property("BoxMax", "VectorDistance", (30, 30, 30), "The high corner of the box"),
        Property("ShowLines", "Bool", False, "Add the real straight lines of a cubic as edges"),
    )

    def build(self, obj: Any) -> Any:
        made = cubica.convert(obj.Equation, box=(*obj.BoxMin, *obj.BoxMax), solid=True, lines=obj.ShowLines)
        if not obj.ShowLines:
            return made.to_freecad()
        return Part.makeCompound([made.to_freecad(), *(line.to_freecad() for line in made.curves)])


def end_and_part(obj: Any, name: str) -> tuple[Any, Any]:
    """The edge or face that a link names, and its part if that is solid, placed as in the document."""
    link = getattr(obj, name)
    if not link or len(link[1]) != 1:
        raise ValueError(f"{name} must be one round edge or end face; select one in that property")
    target, paths = link
    # A path such as "Body.Pad.Face3" leads through containers and links, each with a placement.
    path, dot, element = paths[0].rpartition(".")
    part = Part.getShape(target, path + dot)
    kind = element.rstrip("0123456789")
    elements = {"Edge": part.Edges, "Face": part.Faces}.get(kind, [])
    number = int(element[len(kind):] or 0)
    if not 1 <= number <= len(elements):
        raise ValueError(f"{target.Label} has no edge or face '{paths[0]}'; select another for {name}")
    return elements[number - 1], part if part.Solids else None


class Join(Feature):
    properties = (
        Property("First", "LinkSub", None, "The round edge or end face to start from"),
        Property("Second", "LinkSub", None, "The round edge or end face to end at"),
        Property("Wall", "Length", 0, "The thickness of the wall; 0 to follow the bores of the parts"),
        BULGE,
        TENSION,
    )

    def present(self, obj: Any) -> None:
        super().present(obj)
        obj.setEditorMode("Placement", ["ReadOnly", "Hidden"])

    def build(self, obj: Any) -> Any:
        first, first_in = end_and_part(obj, "First")
        second, second_in = end_and_part(obj, "Second")
        tube = cubica.join(first, second, first_in=first_in, second_in=second_in, max_bulge=obj.Bulge,
                           tension=obj.Tension, **lengths_given(wall=obj.Wall))
        # The parts alone say where a join is.
        obj.Placement = FreeCAD.Placement()
        return with_ends_first(tube)
