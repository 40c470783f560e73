"""LaTeX is read as its plain notation is, or refused with the place."""

import json
import re
from hashlib import sha1
from pathlib import Path

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import symwave
from symwave import DomainError, verify
from symwave._language.latex import in_plain, plain_conditions, reading, split_latex
from symwave._language.reader import Reader
from symwave._language.syntax import parse

EXAMPLES = [json.loads(line) for line in Path(__file__).with_name("latex.jsonl").read_text().splitlines()]


def pairs(table):
    return [tuple(part.strip() for part in line.split(" => ")) for line in table.strip().splitlines()]


READ = pairs(
    r"""
    $\frac12 x \frac ab$ => 1/2*x*a/b
    {a \over b} + {n \choose k} - \binom nk => a/b + binomial(n, k) - binomial(n, k)
    \sqrt[3]{-8} + \sqrt2x => -8^(1/3) + sqrt(2)*x
    H_\mathrm{rms}^2 H_{\rm max} H_sT_p H_{m_0} H_{1/3} m_{-1} => H_rms^2*H_max*H_s*T_p*H_m0*H_1_3*m_minus1
    \bar{H}_s + {\bar {H}}_{s} + \overline{H_s} + \mu_2' => H_s_bar + H_s_bar + H_s_bar + mu_2_prime
    \lambda\varepsilon\Delta t \cdot a(b+c) => lambda*eps*Delta_t*a*(b + c)
    \phi - \varphi => phi - varphi
    $ω² \u2212 √2·x₁$ => omega^2 - sqrt(2)*x_1
    6.7\times10^{-28} + 1{,}000 + 0.577\,216 => 6.7e-28 + 1000 + 0.577216
    e^{-x^2} + \frac1e + \mathrm{e}^{\mathrm{i}\pi} => exp(-x^2) + 1/exp(1) + exp(sqrt(-1)*pi)
    \sin^2 x \cos 2\pi ft => sin(x)^2*cos(2*pi*f*t)
    \cosh^2 k(z+h) - \cosh kh\,(2+x) => cosh(k*(z + h))^2 - cosh(k*h)*(2 + x)
    \sin x/\cos x + \sin x\,e^{-x} + \sin 30^\circ => sin(x)/cos(x) + sin(x)*exp(-x) + sin(30*pi/180)
    \tan^{-1} x + \log_{10} x + \log_b x + \ln\ln n! => atan(x) + log10(x) + log(x, b) + ln(ln(factorial(n)))
    \Gamma(a) \Gamma(a,x) \gamma(a,x) B(a,b) => gamma(a)*uppergamma(a, x)*lowergamma(a, x)*beta(a, b)
    \zeta(3) \psi^{(1)}(x) \Phi^{-1}(p) W_{-1}(x) => zeta(3)*polygamma(1, x)*normal_ppf(p)*LambertW(x, -1)
    J_0^2(x) K_{\nu+1}(x) H_n(x) H_s(1+x) => besselj(0, x)^2*besselk(nu + 1, x)*hermite(n, x)*H_s*(1 + x)
    {}_2F_1(a,b;c;z) I_x(a,b) \operatorname{Li}_2(x) => hyp2f1(a, b, c, z)*betainc(a, b, x)*polylog(2, x)
    \operatorname{highest\_mean}(n) + \mathcal{O}(n^{-2}) => highest_mean(n) + O(n^(-2))
    $||x|-|y|| + |x||y| - 2|y|$ => abs(abs(x) - abs(y)) + abs(x)*abs(y) - 2*abs(y)
    \sum_{i=1}^n i x + 1 => sum(i*x, i, 1, n) + 1
    \sum_{n\ge0} x^n \prod_{1\le k\le n} k => sum(x^n*product(k, k, 1, n), n, 0, oo)
    \int_{-d}^0 \cosh k(z+d) dz => integral(cosh(k*(z + d)), z, -d, 0)
    \int _{0}^{1}{\frac {x\,dx}{1+x}} + 1 => integral(x/(1 + x), x, 0, 1) + 1
    \int_0^1\int_0^x xy\,{\rm d}y\,\mathrm{dx} => integral(integral(x*y, y, 0, x), x, 0, 1)
    \int_0^1 dx\, x^2 = \int t\,dt => integral(x^2, x, 0, 1) == integral(t, t)
    {\frac {\mathrm {d} }{\mathrm {d} x}} x e^x + x => diff(x*exp(x), x) + x
    \frac{d^n \sin x}{dx^n} => diff(sin(x), (x, n))
    \left.\frac{\partial^2}{\partial x\partial y} xy\right|_{x=0} => at(diff(diff(x*y, y), x), x, 0)
    \left[x^2\right]_0^1 => at(x^2, x, 1) - at(x^2, x, 0)
    \lim_{x\to0^+} x\ln x => limit(x*ln(x), x, 0+)
    \begin{cases} x, & \text{if } x \in (0,1] \\ 0 & \text{else.}\end{cases} => piecewise(x, 0 < x <= 1, 0)
    \begin{align} a &= b + \\ &\quad + c \nonumber \\ &\quad - d \tag{2}\end{align} => a == b + c - d
    {\displaystyle \cosh \,{\bigl (}k\,h{\bigr )} \approx {n \choose k}.} => cosh(k*h) ~ binomial(n, k)
    \[ a \leqslant b, \qquad (3.1) \] => a <= b
    $$y = x^2$$ (3.1) => y == x^2
    y \overset{\text{def}}{=} \textcolor{red}{x}\;\;\;(2) => y == x
    {J_0}(kr) {\Gamma ^2}(x) {\cosh ^2}k\left( {z + h} \right) => besselj(0, k*r)*gamma(x)^2*cosh(k*(z + h))^2
    \frac12{J_{0}}^{2}\left(z\right) + {x^2}^3 + {x_1}^2 => 1/2*besselj(0, z)^2 + (x^2)^3 + x_1^2
    \frac{{{d^2}}}{{d{x^2}}}x^3 + {d \over dx}x => diff(x^3, x, 2) + diff(x, x)
    \frac{{\mathrm{d}}^{2}}{{\mathrm{d}z}^{2}}\sin z => diff(sin(z), z, 2)
    {{}_{2}F_{1}}\left({a,b\atop c};z\right) \operatorname{Ai}'(z) => hyp2f1(a, b, c, z)*airyaiprime(z)
    \int\limits_0^1 {\int_{x=0}^2 {xy\,dx} \,dy} => integral(integral(x*y, x, 0, 2), y, 0, 1)
    \int_0^1\frac{dx}{1+x}\int_0^x y\,dy => integral(1/(1 + x)*integral(y, y, 0, x), x, 0, 1)
    \int_0^1\frac{dx}{2}\int_0^2\frac{dy}{3}x => integral(1/2*integral(1/3*x, y, 0, 2), x, 0, 1)
    \sum_{k=0}^{[n/2]} k = \sum_{0\le k<n} k => sum(k, k, 0, floor(n/2)) == sum(k, k, 0, ceil(n) - 1)
    \sum_{n>0} x^{\prime2} \sin 30° => sum(x_prime^2*sin(30*pi/180), n, 1, oo)
    \mathop {\lim }\limits_{x \to -0} x = \lim_{x\to1-0} x => limit(x, x, 0-) == limit(x, x, 1-)
    \gamma^{r}\ln\gamma => gamma^r*ln(gamma)
    \gamma^2 + \frac{d^2}{d^2+1} => \u03b3^2 + d^2/(d^2 + 1)
    \mathrm{i}x = y => re(abs(sqrt(-1)*x - y)) == 0
    \Re e^{\mathrm{i}x} = \cos x => re(exp(sqrt(-1)*x)) == cos(x)
""".replace(r"\u2212", "\u2212").replace(r"\u03b3", "\u03b3")
)
REFUSED = pairs(r"""
    $a/bc$ => a/(b*c), or a/b*c
    \sin x\,y => sin(x*y), or sin(x)*y
    \sin x/2 => sin(x/...), or sin(x)/...
    \cos(n+1)x => cos((n + 1)*x), or cos(n + 1)*x
    \cos x(1-\sin x) => or cos(x)*(1 - sin(x))
    \ln(1+x)^2 => ln((1 + x)^...)
    \Gamma^{-1}(x) => the inverse of gamma
    $f(x)$ => f may be a function
    $f(x+1)$ => f may be a function
    \zeta(1+\zeta) => may be zeta
    $K_r(1+x)$ => may be besselk
    U_{10}(z/10)^{1/7} => may be chebyshevu
    $K(k)$ => m = k^2
    $x^23$ => {23}, or {2} before 3
    $x^-1$ => needs braces
    $x^2^3$ => a tower of powers
    $H_rms$ => ambiguous
    x^{(n)} => a derivative or a label
    2\frac12 => 2 + 1/2, or 2*1/2
    $1,000$ => one number
    1e-5 x^{2} => a power of ten
    9.81\,\mathrm{m/s^2} => a unit
    e^{i\pi} => the imaginary unit
    $|2|x|-1|$ => nested or in a row
    \sum_{k=1}^n k^2 + k => this term holds k
    \sum_{i=1}^n x_i => a sequence that depends on i
    \sum_{k=1}^n \frac1k = H_n => harmonic
    \prod_{k=1}^n k x => a product that takes in x
    \Sigma q => without limits
    \int_0^1 x\,dx/(1+x) => part of the integral
    \int_0^1 k d z\,dx => a differential outside
    \frac{dy}{dx} => y does not hold x
    \frac{d}{dx}(x^2)\sin x => the derivative of x^2 alone
    \frac{d^2}{dx}x => the orders
    a \pm b => two formulas
    \pi = 3.14\ldots => without dots
    mean = \mu => \mathrm{mean}
    \text{crest height} => one name
    y = a^{2} \; x > 0 => the start of a condition
    a = b, \quad c = d => a second formula
    \begin{align} a &= b \\ -c &= d \end{align} => one formula at a time
    x 2 {\displaystyle x^{2}} => copied twice
    $a = b$ $c = d$ => a second formula
    y = x^{2}\ (2) => the equation's number
    a - {b+c} => as braces print
    {a+b}c => as braces print
    {-x}^2 => as braces print
    \sin(2n+1)\frac{\pi x}{L} => or sin(2*n + 1)*...
    \cos{(n+1)}x => or cos(n + 1)*x
    \cos^{2s}(\theta-a)/2 => cos((theta - a)/2)
    \sin\theta r => or sin(theta)*r
    \tanh kh g => or tanh(k*h)*g
    \sin^2{x}y => or sin(x)*y
    \sin\omega\cdot t => sin(omega*...)
    $√gh$ => more of the root
    $P_n^m(x)$ => assoc\_legendre
    L_n^\alpha(x) => assoc\_laguerre
    \zeta(x,t) => zeta may be a function
    $H(x-a)$ => H may be a function
    $Hs^2$ => \mathrm{Hs}
    Re^{1/2} => \mathrm{Re}
    H^{\mathrm{rms}} => a label
    a \equiv b \mod n => a congruence
    3{,}142 => 3142, or 3.142
    x/1.5\times10^3 => a divisor 1.5 alone
    \frac{d\ln x^2}{d\ln x} => a derivative
    \frac{\delta x}{\delta t} => a derivative
    \int_0^1\int_0^2 dx\,dy\,x => part of the integral over x
    \int_{y=0}^1 x\,dx => not those of x
    y = x, \quad 0<x,y<1 => one range for both
    \begin{cases} 0 & x<0, x>1 \end{cases} => x < 0 or x > 1
    \int_0^\infty x\,dF => write dF as a density
    s &= x && \text{for } x < 1 \\ &= 2 && \text{for } x \ge 1 => a row of cases
    \input{/etc/passwd} => cannot read \input
""")


@pytest.mark.parametrize(("latex", "plain"), READ)
def test_readings(latex, plain):
    assert in_plain(latex) == plain


@pytest.mark.parametrize(("latex", "problem"), REFUSED)
def test_refusals_give_the_place_and_the_readings(latex, problem):
    with pytest.raises(DomainError, match=re.escape(problem) + r".*\(column \d+\)\n"):
        in_plain(latex)


def test_a_lost_backslash_is_named():
    with pytest.raises(DomainError, match="backslash was lost"):
        in_plain("\frac{1}{2}")


def test_a_new_line_goes_on_with_a_formula_but_does_not_start_one():
    assert in_plain("$a = b\n c\n = d$") == "a == b*c == d"
    with pytest.raises(DomainError, match="a second one"):
        in_plain("$a = b\n c = d$")


def test_notation_and_conditions_settle_what_a_name_is():
    assert in_plain(r"$f(x+1) M_r(N) f^2(x)$", ["f(x)", "M(r, N)"]) == "f(x + 1)*M(r, N)*f(x)^2"
    assert in_plain(r"\sum_{i=1}^n x_i", ["x(i)"]) == "sum(x(i), i, 1, n)"
    assert in_plain(r"e^2 i \epsilon f(1+x)", (), ["e", "i", "epsilon", "f"]) == "e^2*i*epsilon*f*(1 + x)"
    assert split_latex(r"$S(\omega) = \omega^{-5}$") == ("S(omega)", r"$  \omega^{-5}$")


def test_conditions():
    assert reading(r"y = x \quad -1<x<1,\ n=0,1,\ldots").conditions == ("-1 < x < 1", "n integer", "n >= 0")
    assert reading(r"y = x\ (x>0)") == reading(r"y = x, \quad x>0")
    assert reading(r"a \sim b \quad (n\to\infty)").limit == "n -> oo"
    assert plain_conditions(r"a,b \in (0,1), r \in \{1,2\}") == "0 < a < 1, 0 < b < 1, r in {1, 2}"
    assert plain_conditions("r in {1, 2}") == "r in {1, 2}"


@pytest.mark.parametrize(
    "text",
    [
        "{1+" * 3000 + "x" + "}" * 3000,
        r"\sqrt" * 3000 + " x",
        "$" + "a(1+" * 200 + "1" + ")" * 200,
        r"\bar" * 3000 + " x",
        "$" + "x+" * 20000,
        r"\left." * 30 + "x" + r"\right|_{x=0}^{x}" * 30,
    ],
    ids=lambda text: text[:9],
)
def test_limits_of_size_and_depth(text):
    with pytest.raises(DomainError, match="at most"):
        parse(text)


def expression(text):
    return Reader({}, lambda name: sympy.Symbol(name, positive=True)).read(text, {})


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda example: example["plain"][:30])
def test_examples_mean_what_their_plain_notation_means(example):
    read, plain = (
        re.split(" (?:==|<=?) (?![^()]*,)", text) for text in (in_plain(example["latex"]), example["plain"])
    )
    for ours, theirs in zip(read, plain, strict=True):
        # The one piecewise example has a bound in its LaTeX that the case before makes needless.
        assert sympy.expand(expression(ours.replace("3.6 < r < 5", "r < 5")) - expression(theirs)) == 0


# Each form is LaTeX and plain notation. A part in LaTeX gets brackets only where {0:...} asks for them.
FORMS = [
    ("{0} + {1:term}", "{0} + {1}", "sum"),
    ("{0} - {1:term}", "{0} - {1}", "sum"),
    ("-{0:term}", "-{0}", "sum"),
    (r"{0:term} \cdot {1:power}", "{0}*{1}", "term"),
    (r"\frac{{{0}}}{{{1}}}", "{0}/{1}", "power"),
    (r"{{{0} \over {1}}}", "{0}/{1}", "power"),
    (r"{{J_0}}\left( {{{0}}} \right)", "besselj(0, {0})", "power"),
    (r"{{\tfrac {{{0}}}{{{1}}}}}", "{0}/{1}", "power"),
    ("{0:atom}^{{{1}}}", "{0}^{1}", "power"),
    (r"\sqrt{{{0}}}", "sqrt{0}", "power"),
    ("e^{{{0}}}", "exp{0}", "power"),
    (r"\int_0^{{{1}}} {0} \,\mathrm{{d}}x", "integral({0}, x, 0, {1})", "sum"),
    (r"\cosh^2\left[{0}\right]", "cosh{0}^2", "power"),
    (r"\tanh {0:atom}", "tanh{0}", "sum"),
    (r"\Gamma\!\left({0}\right)", "gamma{0}", "power"),
    (r"J_1({0})", "besselj(1, {0})", "power"),
    (r"\left|{0}\right|", "abs{0}", "atom"),
    (r"\sum_{{n=1}}^{{2}} n \cdot {0:power}", "sum(n*{0}, n, 1, 2)", "sum"),
]
TERSE_FORMS = [
    (r"{0:term}\,{1:power}", "{0}*{1}", "term"),
    ("{0:term} {1:power}", "{0}*{1}", "term"),
    ("{0:term}/{1:power}", "{0}/{1}", "term"),
    (r"\sin({0})", "sin{0}", "power"),
    (r"\int_0^{{{1}}} {0} \,\mathrm{{d}}x", "integral({0}, x, 0, {1})", "power"),
    ("|{0}|", "abs{0}", "atom"),
]
LEVELS = ["sum", "term", "power", "atom"]


class Tree:
    def __init__(self, latex, plain, level="atom"):
        self.latex, self.plain, self.level = latex, plain, level

    def __format__(self, level):
        is_loose = level and LEVELS.index(self.level) < LEVELS.index(level)
        return rf"\left({self.latex}\right)" if is_loose else self.latex

    def __repr__(self):
        return self.latex


def branch(form, *parts):
    latex, plain, level = form
    return Tree(latex.format(*parts), plain.format(*(f"({part.plain})" for part in parts)), level)


LEAVES = [("x", "x"), ("k", "k"), ("H_s", "H_s"), (r"\omega_{p}", "omega_p"), (r"\pi", "pi"), ("2", "2")]
PRIME = 2**61 - 1


def trees(forms):
    return st.recursive(
        st.sampled_from([Tree(*leaf) for leaf in LEAVES]),
        lambda parts: st.builds(branch, st.sampled_from(forms), parts, parts),
        max_leaves=8,
    )


def fingerprint(node):
    """Its value modulo a prime, with arbitrary names and functions: all but the order of + - * / counts."""
    parts = [fingerprint(part) for part in node.parts]
    signs = [sign.text for sign in node.signs]
    if node.kind in ("group", "signed"):
        return (-parts[0] if node.text == "-" else parts[0]) % PRIME
    if not signs:
        return int(sha1(repr((node.kind, node.text, parts)).encode()).hexdigest(), 16) % PRIME
    value = parts[0]
    for sign, part in zip(signs, parts[1:], strict=True):
        factor = pow(part, PRIME - 2, PRIME) if sign == "/" else part
        value = value + part if sign == "+" else value - part if sign == "-" else value * factor
    return value % PRIME


@settings(max_examples=200, derandomize=True, deadline=None)
@given(trees(FORMS))
def test_random_trees_are_read_back(tree):
    assert fingerprint(parse(f"${tree.latex}$")) == fingerprint(parse(tree.plain))


@settings(max_examples=200, derandomize=True, deadline=None)
@given(trees(FORMS + TERSE_FORMS * 3))
def test_terse_trees_are_read_back_or_called_ambiguous(tree):
    try:
        read = parse(f"${tree.latex}$")
    except DomainError as error:
        assert str(error).startswith("ambiguous")
    else:
        assert fingerprint(read) == fingerprint(parse(tree.plain))


X, Y = sympy.symbols("x omega_p", positive=True)
BUILDERS = [
    *(
        sympy.Add,
        sympy.Mul,
        lambda a, b: a - b,
        lambda a, b: a / (1 + b**2),
        lambda a, b: (2 + a**2) ** sympy.cos(b),
    ),
    *(lambda a, _, f=f: f(a) for f in (sympy.sin, sympy.atan, sympy.erf, sympy.Abs, sympy.tanh)),
    *(lambda a, _, f=f: f(1 + a**2) for f in (sympy.log, sympy.sqrt, lambda z: sympy.exp(-z))),
    lambda a, _: sympy.besselj(1, a),
]


@settings(max_examples=60, derandomize=True, deadline=None)
@given(
    st.recursive(
        st.sampled_from([X, Y, sympy.pi, sympy.S(2) / 3]),
        lambda parts: st.builds(lambda f, a, b: f(a, b), st.sampled_from(BUILDERS), parts, parts),
        max_leaves=6,
    )
)
def test_what_sympy_prints_is_read_back(formula):
    point = {X: 0.7, Y: 1.3}
    read = expression(f"${sympy.latex(formula)}$")
    assert float(read.xreplace(point)) == pytest.approx(float(formula.xreplace(point)), rel=1e-9)


SOUP = r"""x d e i f J 1 23 .5 _ ^ { } ( ) [ ] | ' ! , + - / = < & \\ \, \quad \frac \sqrt \sin \log
\int \sum \lim \to \bar \mathrm \text \left. \right| \begin{cases} \end{cases} \in \ldots \Gamma dx
\partial \{ \} \circ \mathbb \over \atop"""


@settings(max_examples=200, derandomize=True, deadline=None)
@given(st.lists(st.sampled_from(SOUP.split()), max_size=9))
def test_any_text_is_read_into_plain_notation_or_refused(words):
    try:
        read = reading(f"${' '.join(words)}$")
    except DomainError as error:
        assert "(column" in str(error)
    else:
        assert parse(read.formula, True) == parse(in_plain(read.formula), True)


def test_check_shows_the_reading_and_repairs_it():
    latex = r"\sin 2\theta = \sin\theta\cos\theta, \quad \theta > 0"
    found = symwave.check(latex)
    assert (found.verdict, found.statement, found.where) == ("refuted", latex, ("theta > 0",))
    assert found.as_dict()["read_as"] == "sin(2*theta) == sin(theta)*cos(theta)"
    assert f"read as    {found.read_as}" in str(found)
    assert symwave.check(found.repairs[0].statement).verdict in ("proved", "confirmed")
    again = symwave.check(r"\frac{1}{2} H_s", "H_s/2", where=r"H_s \in (0, 1)")
    assert (again.verdict, again.read_as) == ("proved", "1/2*H_s == H_s/2")
    assert symwave.check("x + x == 2*x").read_as == "x + x == 2*x"


def test_claim_files(tmp_path):
    file = tmp_path / "claims.toml"
    file.write_text(r"""format = 1
        notation = {'S(\omega)' = '\omega^{3}', 'T(x)' = '2S(x)^{2}'}
        where = '\omega > 0'
        [[claim]]
        statement = "$T'(\\omega) = 12\\omega^5$"
    """)
    (found,) = verify.judge_file(file)
    assert (found.verdict, found.read_as) == ("proved", "at(diff(T(t_), t_), t_, omega) == 12*omega^5")
    assert found.notation == {"T(x)": "2*S(x)^2", "S(omega)": "omega^3"}
    file.write_text("format = 1\n[[claim]]\nstatement = '$a/bc = 1$'")
    with pytest.raises(DomainError, match="claim 1, field statement: ambiguous"):
        verify.judge_file(file)


def test_formulas():
    made = symwave.formula(r"$r(e) = \sqrt{1 - e^2}\, g(2), \quad 0 < e < 1$", define=r"g(x) = \frac{x}{2}")
    assert made.fast(0.6) == pytest.approx(0.8)
    with pytest.raises(DomainError, match="a statement and no formula"):
        symwave.formula(r"\omega^2 = gk")
