"""The content of each kind of result, once: every module has a function `document`."""
