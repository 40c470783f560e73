"""The product of seasonal Gumbel laws (Carter & Challenor 1981, section 7.4)."""

import sympy
from sympy import Rational, exp, log, symbols

from symwave import symbolic

A1, A2, x = symbols("A_1 A_2 x", real=True)
B, B1, B2, T = symbols("B B_1 B_2 T", positive=True)


def rate(level, locations, scales):
    """-ln F, which is the mean number of exceedances in a year."""
    return -sympy.expand_log(log(symbolic.seasonal_cdf(level, locations, scales)))


# The law of the year. Each season's maximum has a Gumbel law, of location $A_i$ and scale $B_i$. If the
# seasons are independent, the cdf $F$ of the annual maximum is the product of theirs. So their rates of
# exceedance add up to $-\ln F$.
both = rate(x, [A1, A2], [B1, B2])
assert sympy.expand(both - exp((A1 - x) / B1) - exp((A2 - x) / B2)) == 0
print(r"$-\ln F =$", both)

# Equal scales. If every season has the scale $B$, the annual maximum has a Gumbel law too.
level = symbolic.seasonal_return_value([A1, A2], [B, B], T, definition="rate")
assert sympy.simplify(sympy.expand(rate(level, [A1, A2], [B, B])) - 1 / T) == 0
print("The level exceeded once in $T$ years:", level)

# Unequal scales. Then $\ln(-\ln F)$ has a positive second derivative. So the law bends on Gumbel paper, and a
# straight line through its middle falls short in the tail.
bend = log(both).diff(x, 2)
first, second = exp((A1 - x) / B1), exp((A2 - x) / B2)
square = first * second * ((1 / B1 - 1 / B2) / (first + second)) ** 2
assert sympy.cancel(sympy.expand(sympy.numer(sympy.together(bend - square)))) == 0
print(r"$\frac{d^2}{dx^2} \ln(-\ln F) =$", square)

# An example. The two seasons of the report's Table 7.2 have the locations 8 and 6.5, and the scales 0.65 and
# 1.8.
laws = [8, "6.5"], ["0.65", "1.8"]
value = symbolic.seasonal_return_value(*laws, 50).evalf(20)
assert abs(symbolic.seasonal_cdf(value, *laws).evalf(25) - Rational(49, 50)) < 1e-18
print("The 50-year value:", value)
