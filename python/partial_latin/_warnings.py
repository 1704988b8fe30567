"""The library's notes as Python warnings."""

import inspect
import warnings


def warn(note: str) -> None:
    """Issue a UserWarning that points at the nearest line outside this package."""
    level = 1
    frame = inspect.currentframe()
    while frame is not None and frame.f_globals.get("__name__", "").startswith("partial_latin."):
        level += 1
        frame = frame.f_back
    warnings.warn(note, stacklevel=level)
