"""Lesson 08's exercises."""

from random import Random
from typing import Any

import numpy as np

from ..bernoulli import bernoulli_gittins
from ..support.arrays import Floats
from .marking import SWAPPED, Feedback, apart, by_hand, compare, right, wrong
from .reading import numbers
from .trials import Case, by_function, chance, seeded, some

TOLERANCE = 1e-6  # of a Beta arm's index


def rates(rewards: list[float], beta: float) -> Floats:
    """Discounted reward over discounted time, after each pull."""
    weights = beta ** np.arange(len(rewards))
    return np.cumsum(weights * rewards) / np.cumsum(weights)


def gittins(rewards: list[float], beta: float) -> float:
    return float(rates(rewards, beta).max())


def lump_sum(answer: Any) -> Feedback:
    rate = gittins([2, 10], 0.8)
    mistakes = [
        (rate, "That is the Gittins index, per round. A lump sum needs the factor 1 / (1 − β)."),
        (gittins([2, 10], 0.2) / 0.8, SWAPPED),
        (0.8 * rate / 0.2, "Off by one: the first reward is not discounted."),
        (12 / (1 - 0.8**2), "The second reward comes a round later, so it is discounted."),
        (
            2 + 0.8 * 10,  # which is also 2 / 0.2
            "That is the value of one pull, and also the gain of two. You want the best ratio of "
            "gain to risk: after pulling, you could still retire.",
        ),
    ]
    praise = "Multiply it by 1 − β, and you have the Gittins index."
    hint = "The lump sum is the CCP index: gain over risk with h = 1 − β."
    return by_hand(answer, rate / 0.2, praise, mistakes, hint)


def sequence_gittins(function: Any) -> Feedback:
    def case(random: Random, size: int) -> Case:
        return some(random, size, signed=False), chance(random)

    def first_peak(rewards: list[float], beta: float) -> float:
        found = rates(rewards, beta)
        return next((now for now, later in zip(found, found[1:]) if later < now), found[-1])

    mistakes = [
        (
            lambda x, beta: gittins(x, beta) / (1 - beta),
            "That is the CCP index. The Gittins index is per round: they differ by 1 − β.",
        ),
        (lambda x, beta: gittins(x, 1 - beta), SWAPPED),
        (lambda x, beta: rates(x, beta)[-1], "That always plays to the end. It may stop early."),
        (
            lambda x, beta: rates(x, beta)[np.argmax(x)],
            "That stops at the largest reward. A later one can still raise the average.",
        ),
        (first_peak, "That stops at the first dip. A large reward may lie beyond it."),
        (lambda x, beta: gittins(x, 1), "Discount both the rewards and the time."),
        (lambda x, beta: beta * gittins(x, beta), "The first reward is not discounted."),
    ]
    edges = [([0], 0.5), ([1, 8, 6], 0.9), ([2, 1, 9], 0.9), ([1] * 24 + [900], 0.99)]
    praise = "On the Galleon's hauls it gives 15, a fifth of 75."
    hint = "Find discounted reward over discounted time, for each place to stop."
    return by_function(function, edges + seeded(case), gittins, praise, mistakes, hint)


def worse_arm_first(answer: Any) -> Feedback:
    a, b = numbers(answer, (2, 2), "two pairs (a, b)").T
    if min(*a, *b) <= 0:
        return wrong("Each a and b must be above 0: a = wins + 1 and b = losses + 1.")
    mean = a / (a + b)
    one, two = np.asarray(bernoulli_gittins(a, b, 0.9, tolerance=TOLERANCE))
    if a[1] < b[1] and compare(*mean) > 0 and two - one > 2 * TOLERANCE:
        return wrong("A near miss: give the same two arms in the other order.")
    if a[0] >= b[0]:
        return wrong("The first arm must have more losses than wins, and a counts the wins.")
    if compare(*mean) >= 0:
        return wrong("The means are {} and {}. The first must be lower.".format(*apart(*mean)))
    if abs(one - two) <= 2 * TOLERANCE:
        return wrong(f"Both indices are about {one:.4f}: too near to call. Widen the gap.")
    values = "The indices are {} and {}.".format(*apart(one, two))
    if one > two:
        return right(f"{values} What the pull teaches is worth more than it costs.")
    return wrong(f"{values} Which arms carry the largest bonus in the table?")


EXERCISES = {"8.1": lump_sum, "8.2": sequence_gittins, "8.3": worse_arm_first}
