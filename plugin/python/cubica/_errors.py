"""The exceptions, which carry the messages of the command line."""


class Error(Exception):
    """The base of Cubica's exceptions. Each message names the cause and what would work."""


class InputError(Error, ValueError):
    """The input is malformed, unreadable or past a stated limit."""


class GeometryError(Error):
    """The input is well formed, but the geometry has no answer."""


for _error in (Error, InputError, GeometryError):
    _error.__module__ = "cubica"
