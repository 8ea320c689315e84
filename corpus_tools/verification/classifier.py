"""Tell which words of an aligned transcript are not what was said.

Each word's GOP measures feed a small neural network, which the starting model's recipe
trains on transcripts that it has spoiled on purpose.
"""

from typing import NamedTuple

import numpy as np

from corpus_tools._util.arrays import Floats


class MisreadingClassifier(NamedTuple):
    """A perceptron with one hidden layer of rectified units.

    Attributes:
        hidden: Of the shape (measures + 1, units); the last row holds the biases.
        output: Of the shape (units + 1,); the last value is the bias.
    """

    hidden: Floats
    output: Floats

    def log_odds(self, measures: Floats) -> Floats:
        """Each word's log odds of being wrong; few rightly read words come above 0."""
        layer = np.maximum(measures @ self.hidden[:-1] + self.hidden[-1], 0)
        return np.asarray(layer @ self.output[:-1] + self.output[-1])
