"""Gittins indices of Beta-Bernoulli arms, by calibration against a safe arm."""

import math

import numpy as np

from .inputs import checks, vectors
from .support import limits
from .support.arrays import Floats, Ints, Numbers
from .support.own_lines import refusing_briefly
from .support.progress import Progress

TILE = 128  # arms whose a and b fall in one tile of this size share their backward passes


@refusing_briefly
def bernoulli_gittins(
    a: Numbers, b: Numbers, discount: float, *, tolerance: float = 1e-5
) -> float | Floats:
    """The Gittins index of an arm that pays 1 or 0, with a Beta(a, b) belief about its odds.

    Args:
        a, b: the belief. From a flat prior, a = wins + 1 and b = losses + 1. Arrays broadcast,
            and one call for a whole table is much quicker than a call for each entry.
        discount: beta, the chance of surviving a round, from 0 to 0.999.
        tolerance: the absolute error allowed, from 1e-7 to 1e-3.

    Returns:
        The safe rate that is just as good as the arm: a float, or an array if given arrays.

    >>> import halting_lib as hl
    >>> round(hl.bernoulli_gittins(1, 1, discount=0.9), 3)  # untried, so its mean is only 0.5
    0.703

    Lessons 08 and 09. The index is Gittins and Jones's (1974).
    """
    beta = checks.discount(discount, limits.ARM_DISCOUNT)
    if not 1e-7 <= tolerance <= 1e-3:
        raise ValueError(f"tolerance is {tolerance:g}; use a number from 1e-7 to 0.001.")
    a, b = vectors.broadcast(a=a, b=b)
    mend = "Use a number above 0 and below 1e15. From no data, a = wins + 1 and b = losses + 1."
    for argument, count in (("a", a), ("b", b)):
        checks.every_entry(argument, count, (count > 0) & (count < 1e15), mend)

    arms = np.stack([a, b], axis=-1)
    flat = arms.reshape(-1, 2)
    tiles, tile_of = np.unique(np.hstack([flat // TILE, flat % 1]), axis=0, return_inverse=True)
    index = np.empty(len(flat))
    with Progress("Beta-Bernoulli indices found") as progress:
        for tile in range(len(tiles)):
            members = tile_of.ravel() == tile
            calibration = _Calibration(flat[members], beta, tolerance, progress)
            index[members] = calibration.indices(already=int(np.sum(tile_of < tile)))
    return float(index[0]) if arms.ndim == 1 else index.reshape(arms.shape[:-1])


class _Calibration:
    """Finds, for each arm, the safe rate at which pulling it and retiring are equally good."""

    def __init__(self, arms: Floats, beta: float, tolerance: float, progress: Progress) -> None:
        self.a, self.b = arms.min(axis=0)
        # Each arm is some wins, out of some pulls, beyond Beta(self.a, self.b).
        self.wins = np.rint(arms[:, 0] - self.a).astype(np.intp)
        self.pulls = self.wins + np.rint(arms[:, 1] - self.b).astype(np.intp)
        self.beta, self.tolerance, self.progress, self.found = beta, tolerance, progress, 0
        self.horizon = math.ceil(math.log(10 * tolerance) / math.log(max(beta, 0.1)))

    def indices(self, already: int) -> Floats:
        """Sort the arms into brackets of rates, then search each bracket on its own."""
        self.found = already
        edges = np.linspace(0, 1, math.ceil(0.04 / math.sqrt(self.tolerance)) + 1)
        bracket = (self._advantage(edges[1:-1], self.wins, self.pulls) > 0).sum(axis=1)
        index = np.empty(len(bracket))
        for b in np.unique(bracket):
            arms = bracket == b
            index[arms] = self._search(
                float(edges[b]), float(edges[b + 1]), self.wins[arms], self.pulls[arms]
            )
            self.found += int(arms.sum())
        return index

    def _search(self, low: float, high: float, wins: Ints, pulls: Ints) -> Floats:
        """Add rates to a grid until every arm's advantage has its zero pinned down."""
        rates, advantage = np.empty(0), np.empty((len(wins), 0))
        new = np.linspace(low, high, min(64 + len(wins), 256))
        while len(new):
            rates, order = np.unique(np.concatenate([rates, new]), return_index=True)
            advantage = np.hstack([advantage, self._advantage(new, wins, pulls)])[:, order]
            cell = np.clip((advantage > 0).sum(axis=1) - 1, 0, len(rates) - 2)
            # The advantage is convex: the chord over the cell crosses zero after it does,
            # and the chords over the neighbouring cells, extended, cross before.
            arm, chord = np.arange(len(wins)), np.clip(cell + [[-1], [0], [1]], 0, len(rates) - 2)
            left, right = advantage[arm, chord], advantage[arm, chord + 1]
            zero = rates[chord] + np.diff(rates)[chord] * left / (left - right)
            at_least = np.where(chord == cell, rates[cell], zero).max(axis=0)
            loose = np.unique(cell[zero[1] - at_least > self.tolerance])
            new = np.linspace(rates[loose], rates[loose + 1], 7, axis=1)[:, 1:-1].ravel()
        return (at_least + zero[1]) / 2

    def _advantage(self, rates: Floats, wins: Ints, pulls: Ints) -> Floats:
        """How much better than retiring on each rate it is to pull once more and then play on."""
        advantage = np.empty((len(wins), len(rates)))
        known_from, known = 0, np.empty((0, len(rates)))
        for depth in range(pulls.max() + self.horizon, pulls.min() - 1, -1):
            total = self.a + self.b + depth
            asked = np.flatnonzero(pulls == depth)
            # More than four standard deviations from every rate, learning changes no decision.
            reach = 2 * math.sqrt(total)
            low = min(max(math.floor(rates[0] * total - self.a - reach), 0), depth)
            high = max(min(math.ceil(rates[-1] * total - self.a + reach), depth), low)
            low, high = wins[asked].min(initial=low), wins[asked].max(initial=high)

            # There, and past the horizon, the arm is treated as if its mean were certain.
            later = np.empty((high - low + 2, len(rates)))
            first = min(max(known_from, low), high + 2)
            last = max(min(known_from + len(known), high + 2), first)
            later[first - low : last - low] = known[first - known_from : last - known_from]
            rest = np.concatenate([np.arange(low, first), np.arange(last, high + 2)])
            certain = (self.a + rest[:, None]) / (total + 1)
            later[rest - low] = np.maximum(certain - rates, 0) / (1 - self.beta)

            mean = (self.a + np.arange(low, high + 1)[:, None]) / total
            pull = (self.beta * mean) * later[1:]
            pull += (self.beta * (1 - mean)) * later[:-1]
            pull += mean - rates
            advantage[asked] = pull[wins[asked] - low]
            known_from, known = low, np.maximum(pull, 0, out=pull)
            self.progress.update(self.found)
        return advantage
