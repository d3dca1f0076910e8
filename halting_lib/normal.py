"""Gittins indices of normal arms, by backward induction on the number of observations.

An arm's index is its mean plus noise_sd times that of a standard arm, with mean 0 and noise 1.
So fix the safe rate at 0, and ask below which mean the arm should be given up: the standard
index is minus that mean. One backward pass finds it for n, n + 1, n + 2, ... together.
"""

import math
from typing import NamedTuple

import numpy as np

from .inputs import checks, vectors
from .support import limits
from .support.arrays import Floats, Numbers
from .support.own_lines import refusing_briefly
from .support.progress import Progress

HORIZON = 1e-5  # learning is taken to stop where the discount has fallen to this
SPACING = 0.7  # between nodes, in standard deviations of one step of the mean
REACH = 4.5  # of the nodes above 0, in standard deviations of all the steps that matter


@refusing_briefly
def normal_gittins(
    mean: Numbers, n: Numbers, discount: Numbers, noise_sd: Numbers = 1
) -> float | Floats:
    """The Gittins index of an arm that pays an unknown mean plus normal noise of known size.

    The belief about that mean is Normal(mean, noise_sd**2 / n). Arrays broadcast, and a table
    over n costs little more than one entry.

    Args:
        mean: the belief's mean. From a flat prior, it is the average of the observations.
        n: how many observations the belief is worth. It is above 0, and need not be whole.
        discount: beta, the chance of surviving a round, from 0 to 0.999.
        noise_sd: the standard deviation of one observation.

    Returns:
        The safe rate that is just as good as the arm: a float, or an array if given arrays.

    >>> import halting_lib as hl
    >>> hl.normal_gittins(mean=0, n=[1, 10], discount=0.9).round(3).tolist()
    [0.747, 0.131]

    Lesson 08. The index is Gittins and Jones's (1974).
    """
    mean, n, beta, noise_sd = vectors.broadcast(
        mean=mean, n=n, discount=discount, noise_sd=noise_sd
    )
    checks.every_entry("mean", mean, np.isfinite(mean), "Use a finite number.")
    checks.every_entry(
        "n", n, (n > 0) & (n < 1e15), "It counts observations: above 0, and below 1e15."
    )
    checks.every_entry(
        "noise_sd", noise_sd, (noise_sd >= 0) & (noise_sd < np.inf), "Use 0 or more."
    )
    for value in np.unique(beta):
        checks.discount(value, limits.ARM_DISCOUNT)

    pairs, where = np.unique(np.stack([beta.ravel(), n.ravel()], 1), axis=0, return_inverse=True)
    index = mean + noise_sd * _standard_indices(*pairs.T)[where.ravel()].reshape(n.shape)
    return index if index.ndim else float(index)


def _standard_indices(beta: Floats, n: Floats) -> Floats:
    """The index of an arm with mean 0 and noise 1, for each pair of a discount and an n."""
    # Arms share a pass if their n differ by a whole number that is within the horizon.
    fraction = np.round(n % 1, 12)
    order = np.lexsort((-n, fraction, beta))
    horizon = np.ceil(math.log(HORIZON) / np.log(np.maximum(beta[order], 0.1)))
    gap = np.rint(-np.diff(n[order], prepend=0))
    shares = (np.diff([beta[order], fraction[order]], prepend=-1) == 0).all(axis=0)
    shares &= (gap <= horizon) & (gap > 0)
    steps = np.where(shares, gap, horizon).astype(int)
    if steps.sum() > limits.NORMAL_STEPS:
        raise ValueError(
            f"These n and discounts need {steps.sum():,} steps; the limit is "
            f"{limits.NORMAL_STEPS:,}. Ask for fewer, or for whole n, which share their steps."
        )

    index, done = np.empty(len(n)), 0
    with Progress("Normal indices", steps.sum()) as progress, np.errstate(under="ignore"):
        for arm, shared, count in zip(order, shares, steps):
            if not shared:
                option = _Option(0.0, np.empty(0), np.empty(0))  # with nothing left to learn
            for ahead in reversed(range(count)):
                option = _one_step_back(option, float(n[arm] + ahead), float(beta[arm]))
                progress.update(done := done + 1)
            index[arm] = -option.give_up
    return index


class _Option(NamedTuple):
    """What the right to retire adds to an arm's value, as a rate and a function of its mean.

    Below `give_up` the arm is retired, and the right is worth -mean. Above, it is smooth.
    """

    give_up: float
    nodes: Floats
    weighted: Floats  # its value at each node, times the node's weight in an integral

    def expected(self, means: Floats, sd: float) -> Floats:
        """Its expectation after each of `means` takes a normal step."""
        z = (self.give_up - means) / sd
        below = np.array([math.erfc(-each / math.sqrt(2)) / 2 for each in z.tolist()])
        above = _density(np.subtract.outer(means / sd, self.nodes / sd)) @ self.weighted / sd
        return sd * _density(z) - means * below + above


def _density(z: Floats) -> Floats:
    return np.exp(-0.5 * np.minimum(z * z, 200)) / math.sqrt(2 * math.pi)


def _one_step_back(later: _Option, n: float, beta: float) -> _Option:
    """The option after n observations, from the one after n + 1."""
    sd = 1 / math.sqrt(n * (n + 1))  # of the change that one observation makes to the mean

    # Pulling once more is worth mean + beta * option. That is convex, so from above its zero
    # the secant method closes in without overshooting.
    means = later.give_up + sd * np.array([0.1, 0])
    (before, give_up), (worth_before, worth) = means, means + beta * later.expected(means, sd)
    while worth > 1e-11 * sd and worth_before > worth:
        before, give_up = give_up, give_up - worth * (before - give_up) / (worth_before - worth)
        worth_before, worth = worth, give_up + beta * later.expected(np.array([give_up]), sd)[0]

    # The trapezium rule in t, for mean = give_up + sd * log(1 + exp(t)): the nodes crowd
    # towards the kink at give_up, and are evenly spaced far from it.
    spread = 1 / math.sqrt(n * (1 + n * (1 - beta)))  # of the next 1 / (1 - beta) steps together
    t = np.arange(-18, (REACH * spread - give_up) / sd, SPACING)
    nodes, weights = give_up + sd * np.logaddexp(0, t), sd * SPACING / (1 + np.exp(-t))
    return _Option(give_up, nodes, weights * beta * later.expected(nodes, sd))
