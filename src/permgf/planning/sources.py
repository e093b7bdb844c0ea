"""Where a result comes from."""

from __future__ import annotations

from typing import NamedTuple

from permgf.offers import registry


class Source(NamedTuple):
    """The engine that gave a result.

    With a `twin`, the engine worked on that class, which has the same counts. `rests_on` lists the
    cited theorems that stand in for a computation.
    """

    engine: str
    twin: str | None = None
    rests_on: tuple[str, ...] = ()

    @property
    def method(self) -> str:
        return "direct" if registry.is_direct(self.engine) else "system"

    def citing(self, theorems: tuple[str, ...]) -> Source:
        """The same, resting on these theorems too."""
        return self._replace(rests_on=tuple(dict.fromkeys(self.rests_on + theorems)))
