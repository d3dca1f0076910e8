"""A game: some bandits and a payout. It hands the work to the other modules."""

import contextlib
import math
import warnings
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from .absorbing import longest_mean
from .bandit import Bandit
from .blocks import Block, States, reported_block, stopping_rule
from .elimination import Levels, ratio, ratio_error
from .equivalent import EquivalentGame, ProofValues, diluted
from .index import index_ranks, ranks
from .inputs import checks, discounted, labels, vectors
from .joint import JointChain, brute_force_gain
from .luck import Luck, streams
from .payouts import PAYOUTS, Chain, payout_name, payout_sign, reduce
from .policies import Cyclic, Function, Policy, Priority, Random
from .record import Record
from .simulation import Simulation, rounds, simulated_gains
from .support import limits
from .support.arrays import EPSILON, Floats, Ints, Numbers
from .support.own_lines import refusing_briefly
from .support.precision import SIX_DIGITS, PrecisionWarning, warn_of_cancelling, without_minus_zero
from .support.progress import Progress
from .support.tables import ShownAsTable, Table
from .values import all_levels, optimal_gain, priority_gain
from .watching import refusing_memory, warning_of_memory

AnyPolicy = Policy | Callable[..., object]


@dataclass(frozen=True, init=False, repr=False, eq=False)
class Game(ShownAsTable):
    """Each round activates one bandit while the rest wait, and the first to halt ends the game.

    Args:
        bandits: a list of `Bandit` objects, which are numbered from 0.
        payout: what is paid when the game ends.
            "CP": every bandit's X.
            "PSP": the halting bandit's X before its last activation.
            "SP": the halting bandit's X after it.
            "NH": the other bandits' X, as a cost, so that less is better.
            "TP": the halting bandit's X, less the others' costs.
            "CCP": the X shown before each activation, summed over the game.

    For a textbook's chains, with a reward at each step and a discount, see `Game.discounted`.

    Wherever a policy is asked for, a function will do. It gets a tuple with each bandit's state
    number, and returns a bandit's number or name. `rule(states)` has an exact value if it always
    gives the same answer to the same states. `rule(states, local_times)` can only be simulated
    and played. All games share the function, so it must not count its calls: use `local_times`.

    >>> import halting_lib as hl
    >>> game = hl.Game([hl.examples.barge(), hl.examples.galleon()], payout="CP")
    >>> round(game.optimal_value(), 2)
    40.86
    >>> round(game.value(lambda states: "Galleon"), 2)
    36.6

    Lesson 01 has the game, and lesson 07 the payouts, which are the paper's Section 5.
    """

    bandits: tuple[Bandit, ...]
    payout: str

    @refusing_briefly
    @discounted.refusing_discount
    def __init__(self, bandits: Iterable[Bandit], payout: str = "CP") -> None:
        listed = tuple(bandits) if isinstance(bandits, Iterable) else ()
        if not listed or not all(isinstance(bandit, Bandit) for bandit in listed):
            raise ValueError("bandits must be a list of Bandit objects, as in Game([one, two]).")
        vars(self).update(bandits=listed, payout=payout_name(payout))  # `=` is barred: it is frozen
        _ = self._chains  # a missing cost is reported now, not at first use

    @classmethod
    @refusing_briefly
    def discounted(cls, chains: Numbers, discount: float, *, start: Numbers = None) -> "Game":
        """A textbook's game: each round one chain pays its reward and moves, and the rest wait.

        Args:
            chains: `(transition, reward)` pairs, in a list or in a dict by name. Each is read as
                by `gittins_indices`: `reward` is what an activation pays in each state.
            discount: beta, from 0 up to but not including 1. Round s = 0, 1, ... counts beta**s.
            start: a list of each chain's starting state, by number or name, or a dict from some
                of the chains to theirs. Any other chain starts in its first state.

        Returns:
            A "CCP" `Game` whose bandits halt with chance 1 - beta, so that its values are the
            expected discounted totals. Its indices are the Gittins indices over 1 - beta.

        >>> import halting_lib as hl
        >>> chains = {"old": ([[1]], [3]), "new": ([[0.7, 0.3], [0, 1]], [5, 2])}
        >>> game = hl.Game.discounted(chains, 0.9)
        >>> round(game.optimal_value(), 2), [index.round(2).tolist() for index in game.indices()]
        (35.41, [[30.0], [50.0, 20.0]])
        >>> round(hl.Game.discounted(chains, 0.9, start={"new": 1}).optimal_value(), 2)
        30.0

        Lesson 08, and the end of the paper's Section 5.
        """
        pairs, halting = discounted.pairs(chains), discounted.halting(discount)
        starts, bandits = discounted.starts(start, _names(pair.name for pair in pairs)), []
        for (where, name, transition, reward), state in zip(pairs, starts):
            try:
                bandits.append(Bandit(transition, reward, halting, start=state, name=name))
            except ValueError as fault:
                raise ValueError(f"In {where}, {fault}") from None
        return cls(bandits, "CCP")

    def __getstate__(self) -> dict[str, object]:
        """A pickle leaves the caches out, so that their private classes may change."""
        return {"bandits": self.bandits, "payout": self.payout}

    def __setstate__(self, stored: dict[str, object]) -> None:
        vars(self).update(bandits=stored["bandits"], payout=stored["payout"])  # old ones hold more

    @property
    def names(self) -> tuple[str, ...]:
        """Each bandit's name, or "bandit i" if it has none."""
        return _names(bandit.name for bandit in self.bandits)

    def indices(self) -> list[Floats]:
        """A list with an array for each bandit: its states' indices under this game's payout."""
        return [without_minus_zero(self._sign * b.by_state(b.value)) for b in self._levels]

    # Policies

    def index_policy(self) -> Policy:
        """The `Policy` that activates the best index. Ties go to the lowest-numbered bandit.

        It is optimal: lesson 06, and the paper's Theorem 4 and Corollary 1.
        """
        return self._index_policy

    def one_step_policy(self) -> Policy:
        """The `Policy` that activates the best gain / risk of the next activation alone.

        That is rho(t, t + 1). Ties go to the lowest-numbered bandit.
        """
        values = [ratio(c.gain, c.halting, c.gross) for c in self._chains]
        errors = [ratio_error(c.halting, c.gross) for c in self._chains]
        return Priority("one-step", ranks(values, errors))

    def greedy_policy(self) -> Policy:
        """The `Policy` that activates the largest current reward X, under any payout.

        Ties go to the lowest-numbered bandit. Lesson 02 says when it is optimal.
        """
        return self.priority_policy([bandit.reward for bandit in self.bandits], name="greedy")

    @refusing_briefly
    def priority_policy(self, priorities: Numbers, name: str = "priority") -> Policy:
        """Activate the bandit whose state has the largest of your own numbers.

        Args:
            priorities: for each bandit, a number for each state, which may be infinite. A list
                is read as `priorities[bandit][state]`, and a dict goes by the names.
            name: what the policy is called when it is shown.

        Returns:
            A `Policy`. Ties go to the lowest-numbered bandit. Whole numbers tie only if equal;
            others if within 2e-12 of their size, so that 0.1 + 0.2 ties with 0.3.
        """
        tables = vectors.per_bandit("priorities", priorities, self.names)
        values = [
            vectors.per_state(f"priorities[{i}]", table, bandit.states, infinite=True)
            for i, (table, bandit) in enumerate(zip(tables, self.bandits))
        ]
        return Priority(name, ranks(values))

    @refusing_briefly
    def cyclic_policy(self, order: Iterable[int | str] | None = None) -> Policy:
        """Activate the bandits in turn, whatever their states.

        Args:
            order: one cycle, by number or name, such as [0, 0, 1]; by default 0, 1, 2, ...

        Returns:
            A `Policy` that repeats the cycle for ever.
        """
        names = self.names
        if order is None:
            return Cyclic(range(len(names)), self._sizes)
        if isinstance(order, str) or not isinstance(order, Iterable) or not (turns := list(order)):
            raise ValueError("order must be a list of at least one bandit, such as [0, 0, 1].")
        return Cyclic([labels.position("A bandit in order", i, names) for i in turns], self._sizes)

    def random_policy(self) -> Policy:
        """The `Policy` that gives each bandit the same chance, afresh in every round."""
        return Random("random", self._sizes)

    # Exact values

    @refusing_briefly
    def value(self, policy: AnyPolicy) -> float:
        """A policy's expected payout, computed exactly.

        Args:
            policy: one of this game's policies, or a function `rule(states)`; see `Game`.
                The index, one-step, greedy and priority policies work in games of any size.
                The others need the joint states, and so a small game.

        Returns:
            The expected payout, as a float.

        >>> import halting_lib as hl
        >>> game = hl.Game([hl.examples.barge(), hl.examples.galleon()])
        >>> round(game.value(game.cyclic_policy()), 2)
        34.52

        Lesson 01, and the paper's Example 1.
        """
        rule = self._policy(policy)
        if isinstance(rule, Priority) and rule in self._solved:
            return self._report(priority_gain(self._solved[rule], rule))
        with refusing_memory(rule) as rule:
            gain = _gain(self._chains, rule)
        return self._report(gain, joint=not isinstance(rule, Priority))

    def optimal_value(self) -> float:
        """The best expected payout of any policy, as a float; under "NH", the least.

        It takes the bandits one at a time, so the game may be of any size. Lesson 06, and the
        paper's Theorem 4.
        """
        return self._report(optimal_gain(self._levels))

    def brute_force_value(self) -> float:
        """The best expected payout, as a float, by dynamic programming on the joint states.

        It uses no index, and so checks `optimal_value`. It stops at 100,000 joint states.
        """
        return self._report(brute_force_gain(self._chains), joint=True)

    @refusing_briefly
    def block_value(
        self,
        policy: AnyPolicy,
        bandit: int | str,
        activations: int | None = None,
        *,
        continue_in: States | None = None,
    ) -> Block:
        """nu: the value of the block that a bandit begins when a policy first activates it.

        The game must also survive the other bandits' turns in between. For a later block, change
        the bandits' `start`. Lesson 03, and the paper's Definition 1.

        Args:
            policy: one of this game's policies, or a function `rule(states)`; see `Game`.
            bandit: the number or name of the bandit whose block it is.
            activations: the block ends after this many, if it has not ended before.
            continue_in: a list of states, by number or name. After its first activation, the
                block ends in any other state. With neither of these, it runs until halting.

        Returns:
            A `Block`. Its gain and risk are conditional on that first activation taking place,
            and averaged over how the game may stand by then.
        """
        i, rule = labels.position("bandit", bandit, self.names), self._policy(policy)
        length, goes_on = stopping_rule(self.bandits[i], activations, continue_in)
        with refusing_memory(rule) as rule:
            joint = JointChain(self._chains, rule.options, rule.period)
        own = joint.bandit == i
        if not own.any():
            raise ValueError(
                f"policy never activates {self.names[i]}, so that block has no value under it. "
                "Choose another bandit or policy."
            )
        gain, risk, gross, reached = (
            float(joint.total(each * own, ~own[joint.action])[0])
            for each in (*diluted(joint, i, goes_on, length), 1.0)
        )
        return reported_block(gain / reached, risk / reached, gross / reached, self._sign)

    @refusing_briefly
    def proof_values(self, policy: AnyPolicy) -> ProofValues:
        """The five values by which the proof of Theorem 4 climbs from a policy to the optimum.

        Args:
            policy: one of this game's policies, or a function `rule(states)`; see `Game`.

        Returns:
            A `ProofValues`. Each of its values includes the starting rewards.

        >>> import halting_lib as hl
        >>> game = hl.Game([hl.examples.barge(), hl.examples.galleon()])
        >>> [round(value, 2) for value in game.proof_values(game.cyclic_policy())]
        [34.52, 34.52, 37.42, 40.86, 40.86]

        Lesson 06, and the paper's Theorem 4.
        """
        under_policy = self._equivalent(self._policy(policy)).gains()
        best = JointChain(self._chains, self.index_policy().options)
        under_index = [optimal_gain(self._levels), float(best.total(best.gain)[0])]
        return ProofValues(*(self._report(gain, joint=True) for gain in under_policy + under_index))

    # Sample paths

    @refusing_briefly
    def simulate(self, policy: AnyPolicy, games: int = 10_000, seed: int = 0) -> Simulation:
        """Estimate a policy's value by playing many games.

        Args:
            policy: one of this game's policies, or a function of your own; see `Game`.
            games: how many to play.
            seed: a whole number. One seed gives every policy the same sample paths.

        Returns:
            A `Simulation`, with each game's payout in `payouts`, their `mean` and its `stderr`.

        >>> import halting_lib as hl
        >>> game = hl.examples.salvage()
        >>> played = game.simulate(game.index_policy(), games=10_000, seed=1)
        >>> abs(played.mean - game.optimal_value()) < 3 * played.stderr
        True

        Lesson 01. The random numbers come from Steele, Lea and Flood's SplitMix64.
        """
        rule, games = self._policy(policy), checks.whole_number("games", games, 1, limits.GAMES)
        _refuse_endless(self._chains, rule, games)
        with warning_of_memory(rule, games) as rule:
            payouts = simulated_gains(self._luck, self._starts, rule, games, seed)
        payouts += self._offset
        return Simulation(payouts if self._sign > 0 else without_minus_zero(-payouts))

    @refusing_briefly
    def play(self, policy: AnyPolicy, seed: int = 0, *, game: int = 0) -> Record:
        """Play one game, and keep what happened in each round.

        Args:
            policy: one of this game's policies, or a function of your own; see `Game`.
            seed: a whole number. One seed gives every policy the same sample paths.
            game: which game of `simulate` with that seed to play, counting from 0.

        Returns:
            A `Record`.

        >>> import halting_lib as hl
        >>> game = hl.examples.salvage()
        >>> record = game.play(game.cyclic_policy(), seed=7)
        >>> record.choices.tolist(), record.names[record.halted], record.payout
        ([0, 1, 2, 0, 1], 'Clipper', 16.0)

        Lesson 01, and the paper's Example 1.
        """
        rule = self._policy(policy)
        _refuse_endless(self._chains, rule, 1)
        stream = streams(seed, checks.whole_number("game", game, 0, limits.GAMES), 1)
        choices, states, gain = [], [self._starts.tolist()], 0.0
        with Progress("Rounds played") as progress:
            for played in rounds(self._luck, self._starts, rule, stream):
                choices.append(int(played.bandit[0]))
                states.append(states[-1].copy())
                states[-1][choices[-1]] = int(played.landing[0])
                gain += float(played.change[0])
                progress.update(len(choices))
        y_pi = partial(self._y_pi, rule, choices, states)  # costly, so left until it is asked for
        history = np.array(choices), np.array(states), self._report(gain)
        return Record(*history, self.names, self.bandits, self.payout, self.indices, y_pi)

    # Shared pieces

    @cached_property
    def _chains(self) -> list[Chain]:
        return [reduce(bandit, self.payout) for bandit in self.bandits]

    @cached_property
    def _levels(self) -> list[Levels]:
        return all_levels(self._chains)

    @cached_property
    def _index_policy(self) -> Priority:
        policy = Priority("index", index_ranks(self._levels))
        self._solved[policy] = self._levels
        return policy

    @cached_property
    def _solved(self) -> dict[Policy, list[Levels]]:
        """Policies whose levels are known already, so that `value` need not eliminate again."""
        return {}

    @cached_property
    def _luck(self) -> Luck:
        return Luck(self.bandits, self.payout)

    @property
    def _starts(self) -> Ints:
        return np.array([bandit.start for bandit in self.bandits], np.intp)

    @property
    def _sizes(self) -> tuple[int, ...]:
        return tuple(map(len, self.bandits))

    @property
    def _sign(self) -> int:
        return payout_sign(self.payout)

    @property
    def _offset(self) -> float:
        return math.fsum(chain.offset for chain in self._chains)

    def _report(self, gain: float, joint: bool = False) -> float:
        """A gain as a payout: with the starting rewards added, and in the payout's own sign."""
        payout = self._offset + gain
        if abs(payout) < abs(gain) / 100:  # the two cancel, and leave the gain's rounding error
            error = 4 * EPSILON * abs(gain) * (longest_mean(self._chains) if joint else 1)
            # A payout of 0 is judged by the smallest reward, or it would always seem spoiled.
            sizes = np.abs(np.concatenate([bandit.reward for bandit in self.bandits]))
            if error > SIX_DIGITS * max(abs(payout), sizes[sizes > 0].min(initial=abs(gain))):
                warn_of_cancelling(error, joint)
        return without_minus_zero(self._sign * payout)

    def _y_pi(self, policy: Policy, choices: list[int], states: list[list[int]]) -> Floats:
        return without_minus_zero(self._sign * self._equivalent(policy).y_pi(choices, states))

    def _equivalent(self, policy: Policy) -> EquivalentGame:
        with refusing_memory(policy) as rule:
            return EquivalentGame(self._chains, self._levels, rule)

    def _policy(self, policy: AnyPolicy) -> Policy:
        """A policy that fits this game, from a policy or a function."""
        if not isinstance(policy, Policy):
            if not callable(policy):
                raise ValueError(
                    f"policy is {policy!r:.60}. Pass one such as game.index_policy(), "
                    "or a function from the bandits' states to a bandit's number."
                )
            return Function(policy, self.names, self._sizes)
        if policy.sizes != self._sizes:
            raise ValueError("policy was made for a game of another shape. Make it from this game.")
        return policy

    def _table(self) -> Table:
        rows = [
            [i, name, len(b), b.states[b.start], b.reward[b.start], b.halting[b.start]]
            for i, (name, b) in enumerate(zip(self.names, self.bandits))
        ]
        header = ["number", "bandit", "states", "starts in", "reward X there", "halting h there"]
        title = f"Game with the {PAYOUTS[self.payout]} ({self.payout})"
        unread = [name for name, b in zip(self.names, self.bandits) if b.final_reward is not None]
        if unread and self.payout in ("PSP", "NH", "CCP"):
            title += f", which ignores the final_reward of {labels.listed(unread)}"
        return Table(header, rows, title=title)


def _names(given: Iterable[str | None]) -> tuple[str, ...]:
    return tuple(name or f"bandit {i}" for i, name in enumerate(given))


def _gain(chains: list[Chain], policy: Policy) -> float:
    """The policy's expected gain: a bandit at a time if that can be, or else on joint states."""
    if isinstance(policy, Priority):
        return priority_gain(all_levels(chains, policy.keys), policy)
    joint = JointChain(chains, policy.options, policy.period)
    return float(joint.total(joint.gain)[0])


def _refuse_endless(chains: list[Chain], policy: Policy, games: int) -> None:
    """Raise before a simulation starts if it would play too many rounds."""
    allowed = min(limits.MEAN_ROUNDS, limits.TOTAL_ROUNDS / games)
    least_halting = min(float(chain.halting.min()) for chain in chains)
    length = 1 / least_halting if least_halting else math.inf
    if length <= allowed:
        return
    # A game's expected length is its value when every activation gains 1.
    counting = [c._replace(gain=np.ones(len(c.gain)), gross=np.ones(len(c.gain))) for c in chains]
    length = min(length, sum(optimal_gain([b]) for b in all_levels(counting)))
    if length > allowed:
        with warnings.catch_warnings(), contextlib.suppress(ValueError):  # else keep the bound
            warnings.simplefilter("ignore", PrecisionWarning)
            length = abs(_gain(counting, policy))
    if length > allowed:
        raise ValueError(
            f"With this halting a game may last about {length:.3g} rounds, and games={games:,}. "
            f"The limits are {limits.MEAN_ROUNDS:,} rounds a game on average and "
            f"{limits.TOTAL_ROUNDS:,} in all. Use game.value(policy) or game.optimal_value(), "
            "which are exact, or fewer games or larger halting probabilities."
        )
