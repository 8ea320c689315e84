import os
import time

import pytest

from corpus_tools import InputError
from corpus_tools.parallel.pool import Workers


def where(item):
    parent, fate = item
    if os.getpid() == parent:
        time.sleep(0.05)
    elif fate == "die":
        os._exit(1)
    elif fate == "refuse":
        raise InputError("refused")
    return os.getpid(), fate


def test_results_keep_their_order_across_processes():
    with Workers(2) as workers:
        places, order = zip(
            *workers.map(where, [(os.getpid(), n) for n in range(400)]), strict=True
        )
    assert order == tuple(range(400))
    assert len(set(places)) == 2


@pytest.mark.parametrize(("fate", "error"), [("die", OSError), ("refuse", InputError)])
def test_a_workers_failure_reaches_the_caller(fate, error):
    with pytest.raises(error), Workers(2) as workers:
        list(workers.map(where, [(os.getpid(), fate)] * 400))
