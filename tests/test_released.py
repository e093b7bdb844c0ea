"""Programs that were written against the last release keep working."""

import pytest
import surface
from support import ROOT

RELEASED = (ROOT / "tests" / "cases" / "released" / "surface.txt").read_text().splitlines()


@pytest.fixture(scope="module")
def today():
    return {*surface.python(), *surface.commands()}


def test_the_released_surface_is_kept(today):
    assert len(RELEASED) > 800
    assert [line for line in RELEASED if line not in today and " requires " not in line] == []
    required = [line for line in today if " requires " in line and line.split()[0] in RELEASED]
    assert [line for line in required if line not in RELEASED] == []
