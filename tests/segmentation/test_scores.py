import numpy as np

from corpus_tools.models.loading import load_model
from corpus_tools.segmentation.scores import BlockScorer
from corpus_tools.segmentation.search import ScriptDecoder
from corpus_tools.segmentation.settings import BlockSettings, SearchSettings
from corpus_tools.transcripts.languages import Lithuanian
from corpus_tools.transcripts.words import Line
from lexicon import Overrides


class OracleScorer:
    """No Gaussians and no features: it knows each frame's state."""

    def __init__(self, states, columns):
        self.table = np.where(np.arange(columns) == np.array(states)[:, None], 0, -15.0)

    def __len__(self):
        return len(self.table)

    def scores(self, start, end):
        return self.table[start:end].astype(np.float32)


def test_the_search_takes_any_scorer():
    model, language = load_model(None).acoustic, Lithuanian(Overrides())
    script = [Line(text, language.phrases(text)) for text in ("labas rytas", "lis", "viso gero")]
    pause = np.repeat(model.states_of(("<silence>",)), 10).tolist()
    states, spans = [*pause], []
    for line in (script[0], script[2]):
        said = [state for word in line.likeliest_words for state in model.states_of(word.units)]
        spans.append((len(states), len(states) + 3 * len(said)))
        states += [*np.repeat(said, 3), *pause]
    scorer = BlockScorer(model, [OracleScorer(states, model.states)], BlockSettings(frames=100))
    decoder = ScriptDecoder(model, [line.transcript for line in script], SearchSettings())
    found = decoder.decode(scorer).hypotheses
    assert [one.sentence for one in found] == [0, 2]
    assert [(one.start, one.end) for one in found] == spans
