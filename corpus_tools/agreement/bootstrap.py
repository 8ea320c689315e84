"""95% confidence intervals by the percentile bootstrap over files (Efron and Tibshirani 1993)."""

from collections.abc import Callable, Mapping, Sequence

import numpy as np
from scipy import sparse

from corpus_tools._util.arrays import Floats

# The usual number of resamples for a percentile interval; they are taken in batches to save memory.
DRAWS = 1000
_DRAWS_AT_ONCE = 100
# A value, and the two ends of its interval.
Estimate = tuple[float | None, list[float] | None]


def estimate(formula: Callable[..., Floats], *tables: Floats | sparse.csr_array) -> Estimate:
    """A statistic of counts that add up over files, with its confidence interval.

    An undefined value is None, and so is the interval of a single file. The seed is fixed.

    Args:
        formula: Takes each table's sums over the files, with a row for each resample, and gives
            the statistic, of shape (resamples,).
        tables: Each of shape (files,) or (files, labels).
    """
    files, rng = tables[0].shape[0], np.random.default_rng(0)

    def of(weights: Floats) -> Floats:
        with np.errstate(all="ignore"):
            return np.asarray(formula(*(weights @ table for table in tables)))

    if not np.isfinite(value := float(of(np.ones((1, files)))[0])):
        return None, None
    if files < 2:
        return value, None
    draws = np.concatenate(
        [
            of(rng.multinomial(files, np.full(files, 1 / files), _DRAWS_AT_ONCE).astype(float))
            for _ in range(DRAWS // _DRAWS_AT_ONCE)
        ]
    )
    return value, np.percentile(draws[np.isfinite(draws)], [2.5, 97.5]).tolist()


def count_tables(*columns: Sequence[Mapping[str, int]]) -> list[sparse.csr_array]:
    """Turn each sequence of files' counts into a table of shape (files, labels), columns alike."""
    numbers: dict[str, int] = {}
    parts = [
        (
            np.array([count for own in column for count in own.values()], float),
            np.array([numbers.setdefault(x, len(numbers)) for own in column for x in own], np.intp),
            np.cumsum([0, *map(len, column)]),
        )
        for column in columns
    ]
    return [sparse.csr_array(part, shape=(len(part[2]) - 1, len(numbers))) for part in parts]
