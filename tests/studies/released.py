"""Holding a command to the figures of version 0.1.0."""

import pytest


def assert_figures(printed, released):
    """`released` is by dotted path into the JSON. Single precision differs between processors."""
    found = {}
    for path in released:
        value = printed
        for step in path.split("."):
            value = value[int(step) if isinstance(value, list) else step]
        found[path] = value
    assert found == pytest.approx(released, rel=1e-5)
