"""When a set is restated: if a theorem gives the patterns of one of its definitions."""

from __future__ import annotations

from permgf.offers.reduced import Reduced
from permgf.offers.requests import Request
from permgf.runtime.errors import OutsideMethod
from permgf.sets.expressions import has_a_definition

_BRIEF_EFFORT = 50  # under a second, since even the first count waits for it


def for_everything(request: Request) -> list[Reduced]:
    """The same set, in which the definitions that a theorem covers have become patterns."""
    if not has_a_definition(request.expression):
        raise OutsideMethod("it has no part that is given by a test alone")
    from permgf.reductions.descriptions.proved import Describer

    describer = Describer(min(request.effort, _BRIEF_EFFORT), is_brief=True)
    found = describer.described(request.expression)
    if found == request.expression:
        raise OutsideMethod("no theorem gives the patterns of its definition at once")
    cited = tuple(dict.fromkeys(describer.cited))
    return [Reduced(found, f"it is {found}", request.effort, cited, has_the_same_members=True)]
