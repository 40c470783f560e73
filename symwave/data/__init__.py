"""Measurements: files read as people save them, and the papers' estimators applied to them."""

from ._series import Series

__all__ = ["Series"]
