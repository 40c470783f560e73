"""The judge: a computed verdict on each statement and table cell of the papers."""

from ._claims.records import PAPERS
from ._claims.run import judge_papers
from ._claims.user_files import judge_file
from ._findings import VERDICTS, Cell, Finding, Judgement, Order, Repair, Witness, Worst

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
