"""The one training loop of all our networks. It needs PyTorch, from the extra `recipes`.

A network is a list of weight matrices whose last rows hold the biases, as NumPy runs them later.
The matrices of inner layers are trained by Muon (Jordan et al. 2024), and all else by AdamW
(Loshchilov and Hutter 2019).
"""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple, TypeVar

import numpy as np
import torch
from numpy.random import Generator
from torch import Tensor

from corpus_tools._util.arrays import Floats

Batch = TypeVar("Batch")

# The share of the updates over which the learning rate rises; it then falls linearly to 0.
_WARM_UP = 0.04
_ADAM_DECAYS = (0.9, 0.99)
# Muon makes every direction of a matrix change alike, which suits only the larger ones.
_LEAST_MUON_SIZE = 128


class Schedule(NamedTuple):
    """The number of updates, the peak learning rate, and the decoupled weight decay."""

    updates: int
    rate: float
    weight_decay: float = 0.1

    def scaled(self, factor: float) -> "Schedule":
        """The same with `factor` times the updates."""
        return self._replace(updates=max(round(self.updates * factor), 1))


class Layer(NamedTuple):
    """An affine layer in training: `weights`, (inputs, outputs), and `biases`, (outputs,)."""

    weights: Tensor
    biases: Tensor

    def __call__(self, inputs: Tensor) -> Tensor:
        return torch.nn.functional.linear(inputs, self.weights.T, self.biases)


def random_layer(inputs: int, outputs: int, gain: float, random: Generator) -> Floats:
    """Draw weights that multiply the inputs' spread by `gain`; (inputs + 1, outputs)."""
    weights = random.normal(0, gain / np.sqrt(inputs), (inputs, outputs))
    return np.vstack([weights, np.zeros(outputs)], dtype=np.float32)


def minimize(
    start: Sequence[Floats],
    loss: Callable[[Sequence[Layer], Batch], Tensor],
    batches: Iterable[Batch],
    schedule: Schedule,
) -> list[Floats]:
    """Train a copy of the layers in `start`, on one batch for each update."""
    layers = [
        Layer(*(torch.tensor(part, requires_grad=True) for part in (own[:-1], own[-1])))
        for own in start
    ]
    optimizers = _optimizers(layers, schedule)
    with torch.random.fork_rng(devices=[]):
        torch.manual_seed(0)
        for update, batch in zip(range(schedule.updates), batches, strict=False):
            done = update / schedule.updates
            rate = schedule.rate * min((done + 1 / schedule.updates) / _WARM_UP, 1 - done)
            loss(layers, batch).backward()
            for optimizer in optimizers:
                optimizer.param_groups[0]["lr"] = rate
                optimizer.step()
                optimizer.zero_grad()
    return [np.vstack([part.detach().numpy() for part in layer]) for layer in layers]


def _optimizers(layers: Sequence[Layer], schedule: Schedule) -> list[torch.optim.Optimizer]:
    inner = [own.weights for own in layers[:-1] if min(own.weights.shape) >= _LEAST_MUON_SIZE]
    others = [part for layer in layers for part in layer if not any(part is own for own in inner)]
    decay = schedule.weight_decay
    adam = torch.optim.AdamW(others, betas=_ADAM_DECAYS, weight_decay=decay, fused=True)
    if not inner:
        return [adam]
    return [adam, torch.optim.Muon(inner, weight_decay=decay, adjust_lr_fn="match_rms_adamw")]
