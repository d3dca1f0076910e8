"""Blocks of one bandit: their value rho, the index times and Y (Definitions 1, 3 and 4)."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from .absorbing import longest_mean, solve
from .bandit import Bandit
from .elimination import Levels, levels
from .index import index_ranks
from .inputs import checks, labels
from .payouts import Chain, payout_sign, reduce
from .support import limits
from .support.arrays import Bools, Floats, Ints
from .support.own_lines import refusing_briefly
from .support.precision import TIE, without_minus_zero
from .support.progress import Progress
from .support.tables import ShownAsTable, Table

States = Iterable[int | str]


@dataclass(frozen=True, repr=False)
class Block(ShownAsTable):
    """A run of one bandit's activations, as `block_value` and `Game.block_value` return it.

    Attributes:
        gain: what the block is expected to add to the payout.
        risk: the chance that it halts the game.
        value: gain / risk.
    """

    gain: float
    risk: float
    _sign: int = field(default=1, compare=False)

    @property
    def value(self) -> float:
        """gain / risk. With no risk it is infinite, and 0 / 0 is the worst: -inf, or inf in NH."""
        if self.risk:
            return self.gain / self.risk
        return math.copysign(math.inf, self.gain or -self._sign)

    def _table(self) -> Table:
        return Table(["gain", "risk", "value = gain / risk"], [[self.gain, self.risk, self.value]])


def reported_block(gain: float, risk: float, gross: float, sign: int) -> Block:
    """A block in its payout's own sign. Where there is no risk, mere rounding is no gain."""
    nothing = risk == 0 and abs(gain) <= TIE * gross
    return Block(0.0 if nothing else sign * gain, risk, sign)


def stopping_rule(
    bandit: Bandit, activations: int | None, continue_in: States | None
) -> tuple[int | None, Bools]:
    """A block's greatest length, and the states in which it goes on."""
    if activations is not None:
        activations = checks.whole_number("activations", activations, 1, limits.BLOCK_ACTIVATIONS)
    if continue_in is None:
        return activations, np.ones(len(bandit), bool)
    if isinstance(continue_in, str) or not isinstance(continue_in, Iterable):
        raise ValueError(f"continue_in must be a list of states, such as [{continue_in!r}].")
    listed = [labels.position("a state in continue_in", s, bandit.states) for s in continue_in]
    return activations, np.isin(np.arange(len(bandit)), listed)


@refusing_briefly
def block_value(
    bandit: Bandit,
    activations: int | None = None,
    *,
    continue_in: States | None = None,
    payout: str = "CP",
) -> Block:
    """rho: the value of a block that begins in the bandit's start state, played alone.

    Args:
        bandit: a `Bandit`. For a block from another state, use `bandit.replace(start=...)`.
        activations: the block ends after this many, if it has not ended before.
        continue_in: a list of states, by number or name. After its first activation, the
            block ends in any other state. With neither of these, it runs until halting.
        payout: "CP", "PSP", "SP", "NH", "TP" or "CCP"; see `Game`.

    Returns:
        A `Block`, with its expected `gain`, its `risk` of halting, and their ratio, its `value`.

    >>> import halting_lib as hl
    >>> hl.block_value(hl.examples.galleon(), activations=3)
    gain  risk   value = gain / risk
    36.6  0.488  75

    Lesson 03, and the paper's Definition 1.
    """
    chain = reduce(bandit, payout)
    length, goes_on = stopping_rule(bandit, activations, continue_in)
    q = chain.survival() * goes_on
    here = np.arange(len(bandit)) == bandit.start
    visits = np.zeros(len(bandit))  # expected activations in each state
    if length is None:
        visits = solve(q.T, here.astype(float), longest_mean([chain]), not chain.halting.all())
    else:
        with Progress("Activations of the block", length) as progress:
            for done in range(length):
                visits += here
                here = here @ q
                progress.update(done)
    gain, risk, gross = (float(visits @ x) for x in (chain.gain, chain.halting, chain.gross))
    return reported_block(gain, risk, gross, payout_sign(payout))


def block_ends(found: Levels) -> tuple[Ints, Ints]:
    """`rank` and `bar`: a block begun in s ends in the first state with rank <= bar[s].

    That is s's own rank, except that a riskless block goes on while the index is infinite.
    """
    (rank,) = index_ranks([found])
    return rank, rank - np.isinf(found.by_state(found.value))


@refusing_briefly
def index_times(bandit: Bandit, path: States, payout: str = "CP") -> list[int]:
    """The local times at which the best blocks begin, along one path of a bandit.

    A block ends when the index is first back at or below its value at the block's start.
    A first stretch of infinite indices is one block.

    Args:
        bandit: a `Bandit`.
        path: its state at local time 0, 1, 2, ..., each by number or name.
        payout: "CP", "PSP", "SP", "NH", "TP" or "CCP"; see `Game`.

    Returns:
        A list of local times, from 0.

    >>> import halting_lib as hl
    >>> hl.index_times(hl.examples.galleon(), path=[0, 1, 2, 3])  # three dives are one block
    [0, 3]

    Lesson 04, and the paper's Definition 3.
    """
    rank, bar = block_ends(levels(reduce(bandit, payout)))
    states = [labels.position("a state in path", s, bandit.states) for s in path]
    ends = rank[states[1:]] <= np.minimum.accumulate(bar[states[:-1]])
    return [0, *(1 + np.flatnonzero(ends)).tolist()] if states else []


class YChain(NamedTuple):
    """A bandit that remembers the state in which its current block began."""

    chain: Chain  # with the gains of X
    state: Ints
    began: Ints
    inside_block: Bools
    y: Floats


def y_chain(chain: Chain, found: Levels) -> YChain:
    """The chain on pairs (state, where its block began), for those pairs that can be reached."""
    rank, bar = block_ends(found)
    pairs = {(chain.start, chain.start, False): 0}
    queue, moves = list(pairs), []
    for source, (state, began, _) in enumerate(queue):
        for landing in np.flatnonzero(chain.transition[state]).tolist():
            ends = rank[landing] <= bar[began]
            pair = (landing, landing, False) if ends else (landing, began, True)
            if pair not in pairs:
                pairs[pair] = len(pairs)
                queue.append(pair)
            moves.append((source, pairs[pair], chain.transition[state, landing]))
        limits.state_count("The Y process", len(pairs))
    transition = np.zeros((len(pairs), len(pairs)))
    for source, target, probability in moves:
        transition[source, target] = probability
    at, start, inside = np.array(queue).T
    lifted = Chain(transition, chain.gain[at], chain.halting[at], chain.gross[at], 0, chain.offset)
    return YChain(lifted, at, start, inside > 0, found.by_state(found.value)[start])


@refusing_briefly
def y_process(bandit: Bandit, payout: str = "CP") -> Bandit:
    """The equivalent bandit whose reward is Y, the lowest index so far (the highest under "NH").

    Args:
        bandit: a `Bandit`.
        payout: "CP", "PSP", "SP", "NH", "TP" or "CCP"; see `Game`.

    Returns:
        A `Bandit` that moves and halts as this one does, and whose states also remember where
        their block began. Play it under "PSP", which pays Y on halting.

    >>> import halting_lib as hl
    >>> hl.y_process(hl.examples.galleon()).reward.round(6).tolist()
    [75.0, 75.0, 75.0, 0.0]

    Lesson 05, and the paper's Definition 4.
    """
    chain = reduce(bandit, payout)
    lifted = y_chain(chain, levels(chain))
    names = bandit.states
    return Bandit(
        lifted.chain.transition,
        without_minus_zero(payout_sign(payout) * lifted.y),
        lifted.chain.halting,
        states=[
            f"{names[s]} (block from {names[began]})" if inside else names[s]
            for s, began, inside in zip(lifted.state, lifted.began, lifted.inside_block)
        ],
        name=f"Y of {bandit.name or 'a bandit'}",
    )
