"""The judge: a computed verdict on each statement and table cell of the papers."""

from ._claims import PAPERS
from ._findings import VERDICTS, Cell, Finding, Judgement, Order, Repair, Witness, Worst
from ._run import judge_papers
from ._users import judge_file

__all__ = [
    "PAPERS",
    "VERDICTS",
    "Cell",
    "Finding",
    "Judgement",
    "Order",
    "Repair",
    "Witness",
    "Worst",
    "judge_file",
    "judge_papers",
]
