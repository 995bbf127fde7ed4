"""What the tests share."""

import pytest

from lpcad import And, BoolRef, RealVector, Sum


@pytest.fixture
def endless() -> BoolRef:
    """A formula that takes far longer than any test waits: 13 unit balls that touch a 14th and not each other."""
    centres = [RealVector(f"c{index}", 3) for index in range(13)]
    touch = [Sum([a * a for a in centre]) == 1 for centre in centres]
    pairs = [(one, other) for index, one in enumerate(centres) for other in centres[:index]]
    apart = [Sum([(a - b) ** 2 for a, b in zip(one, other, strict=True)]) >= 1 for one, other in pairs]
    return And(touch + apart)
