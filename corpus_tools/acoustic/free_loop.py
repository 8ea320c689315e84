"""Recognition with no transcript: any unit may follow any other.

No transcript can explain the sound better, so this is the yardstick for how well one fits.
"""

from corpus_tools.acoustic.graph import GraphBuilder
from corpus_tools.acoustic.model import AcousticModel
from corpus_tools.acoustic.search import Search
from corpus_tools.arrays import Floats, Ints

_UNIT_COST = 4.0
_BEAM = 40.0


class FreeLoop:
    def __init__(self, model: AcousticModel) -> None:
        builder = GraphBuilder[str](model)
        for unit in model.units:
            builder.chain(builder.start, builder.start, [unit], unit, _UNIT_COST)
        self._graph = builder.build()

    def states(self, scores: Floats) -> Ints:
        """The model's state in each frame of the best path."""
        search = Search(self._graph, _BEAM)
        search.advance(scores)
        return self._graph.states[search.best_path()]
