"""The solo-payout index (Definition 2) and the Gittins index."""

from collections.abc import Sequence
from itertools import accumulate, pairwise

import numpy as np

from .bandit import Bandit
from .elimination import Levels, eliminate, levels
from .inputs import checks, row_sums, transitions, vectors
from .inputs.discounted import refusing_discount
from .payouts import payout_sign, reduce
from .support.arrays import Floats, Ints, Numbers
from .support.own_lines import refusing_briefly
from .support.precision import TIE, without_minus_zero


@refusing_briefly
@refusing_discount
def indices(bandit: Bandit, payout: str = "CP") -> Floats:
    """Each state's index: the best gain / risk of any block that begins there.

    Activating the largest index is optimal; under "NH", a cost, the smallest.

    Args:
        bandit: a `Bandit`.
        payout: "CP", "PSP", "SP", "NH", "TP" or "CCP"; see `Game`. The default reads X as a
            running total. If it is paid at every activation, as in a textbook, give "CCP".

    Returns:
        An array in the order of `bandit.states`. An index is infinite if some block from that
        state gains with no risk.

    >>> import halting_lib as hl
    >>> galleon = hl.Bandit.from_rewards([3, 2, 50, 0], halting=0.2)
    >>> hl.indices(galleon, "CCP").round(1).tolist()
    [75.0, 116.7, 250.0, 0.0]

    Lesson 04, and the paper's Definition 2. The method is Sonin's (2008) state elimination.
    """
    found = levels(reduce(bandit, payout))
    return without_minus_zero(payout_sign(payout) * found.by_state(found.value))


@refusing_briefly
def gittins_indices(transition: Numbers, reward: Numbers, discount: float) -> Floats:
    """Each state's Gittins index: the best discounted reward per unit of discounted time.

    Args:
        transition: a square table, whose row s holds the chances of each next state from s.
        reward: what an activation pays in each state. Both are read as by `Bandit`.
        discount: beta, the chance of surviving a round, from 0 up to but not including 1.

    Returns:
        An array of reward rates, in the order of the table's rows. Each is 1 - beta times the
        "CCP" index of the bandit that halts with chance 1 - beta. `Game.discounted` solves
        a game of several such chains.

    >>> import halting_lib as hl
    >>> hl.gittins_indices([[0, 1], [0, 1]], reward=[0, 10], discount=0.9).round(6).tolist()
    [9.0, 10.0]

    Lesson 08, and the end of the paper's Section 5. The index is Gittins and Jones's (1974).
    """
    beta = checks.discount(discount)
    table, names = transitions.read(transition, None, {"reward": reward})
    x, halting = vectors.per_state("reward", reward, names), np.full(len(names), 1 - beta)
    q = row_sums.rescaled(table, names, 1 - halting, total=beta)
    transitions.warn_if_alphabetical(transition, {"reward": reward}, starts_first=False)
    found = eliminate(q, x, halting, np.abs(x))
    return (1 - beta) * found.by_state(found.value)


def ranks(values: Sequence[Floats], errors: Sequence[Floats] | None = None) -> list[Ints]:
    """Whole numbers in the same order as `values`, equal where only rounding separates them.

    Ties are common and decide where blocks end, so every comparison of indices uses these.
    Infinities of one sign tie. With no `errors` the values are a user's, and whole ones are exact.
    """
    value = np.concatenate(values)
    slack = TIE * np.where(np.isinf(value), 0, np.abs(value))
    if errors is None:
        slack[value == np.rint(value)] = 0
    else:
        slack += 4 * np.concatenate(errors)
    order = value.argsort()
    steps_up = (value - slack)[order[1:]] > (value + slack)[order[:-1]]
    rank = np.empty(len(value), np.intp)
    rank[order] = np.concatenate([[0], steps_up.cumsum()])
    ends = accumulate(map(len, values), initial=0)
    return [rank[first:last] for first, last in pairwise(ends)]


def index_ranks(bandits: Sequence[Levels]) -> list[Ints]:
    """The `ranks` of all these bandits' indices, on one scale: an array a bandit, by state."""
    return ranks([b.by_state(b.value) for b in bandits], [b.by_state(b.error) for b in bandits])
