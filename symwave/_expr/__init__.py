"""The kinds of node that `symbolic` puts in a sympy tree and `_numeric` evaluates, and their LaTeX."""
