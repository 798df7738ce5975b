"""Rounding that keeps linear totals, and the exact worst case of such rounding.

Each function runs the bundled `lindisc` command, and its keywords are that command's options. Exact numbers come back
as Fractions, and a float that goes in means its shortest decimal. Rows and columns count from 0. Bad input raises
ValueError, and notes are warnings of the class Note.
"""

from ._matrices import File
from ._messages import InfeasibleError, Note, Progress
from ._results import (
    AssignResult, BallResult, BoundsResult, ComputeResult, DiscResult, EstimateResult, HerdiscResult, IntegerizeResult,
    MatrixResult, ModelResult, PointsResult, RoundResult, SampleResult, TableResult, VerifyResult,
)
from ._rounding import points, round_lp, round_table
from ._rounding import round as round  # noqa: F401
from ._sampling import assign, estimate, integerize, sample
from ._splitter import BalancedKFold
from ._worst_case import (
    bounds, bounds_many, compute, compute_many, covering_radius, covering_radius_many, disc, disc_many, empty_ball,
    generate, herdisc, herdisc_many, reduce, verify,
)

# `round` is left out, so that a star import does not hide Python's own.
__all__ = [
    "AssignResult", "BalancedKFold", "BallResult", "BoundsResult", "ComputeResult", "DiscResult", "EstimateResult",
    "File", "HerdiscResult", "InfeasibleError", "IntegerizeResult", "MatrixResult", "ModelResult", "Note",
    "PointsResult", "Progress", "RoundResult", "SampleResult", "TableResult", "VerifyResult",
    "assign", "bounds", "bounds_many", "compute", "compute_many", "covering_radius", "covering_radius_many", "disc",
    "disc_many", "empty_ball", "estimate", "generate", "herdisc", "herdisc_many", "integerize", "points", "reduce",
    "round_lp", "round_table", "sample", "verify",
]
