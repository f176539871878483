"""The hook through which low layers show themselves in Jupyter without importing `present`."""

from collections.abc import Callable
from typing import ClassVar


class Displayable:
    """An object that Jupyter shows typeset. The package root plugs the renderer in."""

    __slots__ = ()
    _renderer: ClassVar[Callable[[object], str]]

    def _repr_markdown_(self) -> str:
        return Displayable._renderer(self)
