"""Extremes over many sea states."""
