"""The closed forms again, arranged so that nothing cancels, overflows or divides by zero.

`precise` evaluates these forms, and each module here becomes one of `fast/_generated`. A form is a sympy
function with a `body`, so sympy cannot rearrange one inside another. The tests hold each branch to the
derived textbook form. A form that is named as a catalog quantity is that quantity's value.
"""

from ..._base.discovery import topics
from ._form import FORMS, SWEPT

__all__ = ["FORMS", "SWEPT"]

# Importing a topic registers its forms.
topics(__name__)
