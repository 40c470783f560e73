"""The double-exponential (Gumbel) law."""

from ._records import Argument, Quantity

QUANTITIES = (
    Quantity(
        name="gumbel_moment",
        summary="A_s, the raw moment of the standard Gumbel law",
        arguments=(
            Argument(name="s", meaning="order of the moment", low=0, high=1000, integer=True, fast_high=170),
        ),
        source="Cartwright 1958, appendix 2",
    ),
)
