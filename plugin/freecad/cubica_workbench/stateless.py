"""The base of proxies, of which a document saves only the class."""


class Stateless:
    def dumps(self) -> None:
        return None

    def loads(self, state: None) -> None:
        return None

    # FreeCAD asks through one pair of names or the other, by its version.
    __getstate__ = dumps
    __setstate__ = loads
