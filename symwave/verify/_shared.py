"""What other parts of symwave use of `verify`, beside its public names."""

from ._check import TIMEOUT
from ._claims.definitions import definitions
from ._claims.records import HOLDS, Claim, load_paper
from ._claims.run import available_workers
from ._claims.tables import judge_cells, point_of, rows_of
from ._findings import point_text
from ._judge.isolation import latest_answer
from ._search.domain import Domain
from ._search.readings import formula_notes
