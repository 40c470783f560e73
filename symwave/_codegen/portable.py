"""The primitives of the stable forms, in the little of Python that `languages` can translate.

That is: floats only, assignment to one name, `if` without `else`, `while` and `return`. A function is left
out where the language has its own. The mathematics is that of `fast/_kernel.py` and `fast/_mills.py`.
"""

from math import atanh, erfc, exp, floor, gamma, inf, log, sin, sinh, sqrt


def expm1(x: float) -> float:
    """exp(x) - 1."""
    if abs(x) < 0.5:
        return 2 * sinh(x / 2) * exp(x / 2)
    return exp(x) - 1


def log1p(x: float) -> float:
    """ln(1 + x)."""
    if abs(x) < 1e-17:
        return x
    if abs(x) < 0.5:
        return 2 * atanh(x / (2 + x))
    return log(1 + x)


def power(x: float, y: float) -> float:
    """x^y, where 0^0 is 1."""
    if y == 0:
        return 1
    return x**y


def square(x: float) -> float:
    """x^2."""
    return x * x


def clipped(x: float, largest: float) -> float:
    """x, but no further from 0 than `largest`."""
    if x > largest:
        return largest
    if x < -largest:
        return -largest
    return x


def exprel(x: float) -> float:
    """(exp(x) - 1) / x."""
    if abs(x) < 1e-17:
        return 1
    return expm1(x) / x


def normal_cdf(x: float) -> float:
    """The standard normal cdf."""
    return erfc(-sqrt(0.5) * x) / 2


def scaled(factor: float, x: float) -> float:
    """factor x, and 0 when the factor is 0 even if x is infinite."""
    if factor == 0:
        return 0
    return factor * x


def log_add(a: float, b: float) -> float:
    """ln(exp(a) + exp(b))."""
    if a == -inf:
        return b
    if a > b:
        return a + log1p(exp(b - a))
    return b + log1p(exp(a - b))


def gauss(x: float) -> float:
    """exp(-x^2 / 2). The square is split into an exact part and a small one, as its rounding would show."""
    if abs(x) > 40:
        return 0
    head = floor(x * 65536) / 65536
    return exp(-0.5 * head * head) * exp(-0.5 * (x - head) * (x + head))


def loggamma(x: float) -> float:
    """ln Gamma(x), for 0 < x < 171. Unlike lgamma it writes no global variable."""
    return log(gamma(x))


def rgamma(x: float) -> float:
    """1 / Gamma(x), for x > 0."""
    return 1 / gamma(x)


def gamma_half_step(x: float) -> float:
    """Gamma(x + 1/2) / Gamma(x). Stirling's series takes over before either overflows."""
    if x < 100:
        return gamma(x + 0.5) / gamma(x)
    return sqrt(x) * exp(-1 / (8 * x) + 1 / (192 * power(x, 3)) - 1 / (640 * power(x, 5)))


def binomial(top: float, count: float) -> float:
    """The binomial coefficient."""
    ways = 1.0
    j = 1.0
    while j <= count:
        ways = ways * (top - count + j) / j
        j = j + 1
    return ways


def distinct(count: float, n: float) -> float:
    """n (n - 1) ... (n - count + 1) / n^count."""
    share = 1.0
    j = 1.0
    while j < count:
        share = share * ((n - j) / n)
        j = j + 1
    return share


def binomial_tail(n: float, rank: float, q: float) -> float:
    """2F1(n + 1, 1; rank + 1; q), where its terms are positive and fall."""
    term = 1.0
    total = 1.0
    j = 1.0
    while term > 1e-18 and term < inf:
        term = term * ((n + j) * q / (rank + j))
        total = total + term
        j = j + 1
    return total


def mills_ratio(order: float, u: float) -> float:
    """H_order(u) / H_(order - 1)(u), by a continued fraction, for u >= 3."""
    k = 56.0
    ratio = 2 / u / (1 + sqrt(1 + (4 * k + 6) / u / u))
    while k > order:
        ratio = 1 / (u + k * ratio)
        k = k - 1
    return ratio


def mills(order: float, u: float) -> float:
    """H_order(u), the integral of t^order exp(-u t - t^2 / 2) over t > 0, for order 0 or 1 and u >= 0."""
    if u >= 3:
        ratio = mills_ratio(1, u)
        if order == 0:
            return 1 / (u + ratio)
        return ratio / (u + ratio)
    z = u * sqrt(0.5)
    first = 1.2533141373155003 * exp(z * z) * erfc(z)
    if order == 0:
        return first
    return 1 - u * first


def gap_upwards(u: float, d: float) -> float:
    """The sum over k >= 2 of k H_k(u) (d u)^(k - 2), for u < 3, by k H_k = H_(k-2) - u H_(k-1)."""
    earlier = mills(0, u)
    later = 1 - u * earlier
    total = 0.0
    weight = 1.0
    k = 2.0
    while k < 22:
        term = earlier - u * later
        total = total + term * weight
        earlier = later
        later = term / k
        weight = weight * d * u
        k = k + 1
    return total


def gap_downwards(u: float, d: float) -> float:
    """The sum over k >= 2 of k H_k(u) (d u)^(k - 2), for u >= 3, from the ratios of its terms."""
    k = 30.0
    ratio = mills_ratio(k + 1, u)
    total = 0.0
    while k > 1:
        ratio = 1 / (u + (k + 1) * ratio)
        total = ratio * (k + d * u * total)
        k = k - 1
    return mills(1, u) * total


def mills_gap(u: float, d: float) -> float:
    """(H_0(u) - (1 - d) H_0((1 - d) u)) / d."""
    if u > 1e300:
        return 0
    if d < 0.25 and u < 3:
        return gap_upwards(u, d)
    if d < 0.25:
        return gap_downwards(u, d)
    if u < 1:
        return (mills(0, u) - (1 - d) * mills(0, (1 - d) * u)) / d
    return (mills(1, (1 - d) * u) - mills(1, u)) / (u * d)


def mills_slope(v: float, d: float) -> float:
    """gauss((1 - d) v) H_1(v), whose mean is mills_mean."""
    return gauss((1 - d) * v) * mills(1, v)


def signum(x: float) -> float:
    """The sign of x: -1, 0 or 1."""
    if x > 0:
        return 1
    if x < 0:
        return -1
    return x


def larger(a: float, b: float) -> float:
    """The larger of the two, or NaN if either is."""
    if a >= b:
        return a
    if b > a:
        return b
    return a + b


def smaller(a: float, b: float) -> float:
    """The smaller of the two, or NaN if either is."""
    return -larger(-a, -b)


def sinc(x: float) -> float:
    """sin(x) / x."""
    if x == 0:
        return 1
    return sin(x) / x


def choose(top: float, count: float) -> float:
    """The binomial coefficient of any real numbers."""
    if count == floor(count) and (count < 0 or (top == floor(top) and top >= 0 and count > top)):
        return 0
    if count == floor(count) and count <= 1e5:
        return binomial(top, count)
    return gamma(top + 1) / gamma(count + 1) / gamma(top - count + 1)
