"""Extremes over many sea states: the laws of extreme values, their estimators, and lifetime risk."""
