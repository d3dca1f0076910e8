"""A halting bandit: a finite Markov chain that may halt each time it is activated."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from .inputs import checks, labels, reading, row_sums, transitions, vectors
from .inputs.discounted import refusing_discount
from .support.arrays import Floats, Numbers
from .support.own_lines import refusing_briefly
from .support.tables import ShownAsTable, Table, number


@dataclass(frozen=True, init=False, repr=False, eq=False)
class Bandit(ShownAsTable):
    """A Markov chain that may halt, and so end the game, each time it is activated.

    Activated in state s, it halts with chance `halting[s]`, or else moves by `transition[s]`.
    It never changes: its arguments are its attributes, and `len(bandit)` counts its states.

    Args:
        transition: a square table, whose row s holds the chances of each next state from s.
            Each row sums to 1, as halting takes no share of it. Rounding is forgiven.
        reward: X in each state. The `Game`'s payout says when it is paid: by default once, as it
            stands when the game ends; under "CCP", at every activation.
        halting: h, the chance that an activation halts: one number, or one for each state.
            It may be 0, so long as some path leads from every state to one where it is not.
        final_reward: X on halting from each state. Without it the chain takes its step all the
            same, and X is the reward where it lands. Only the payouts CP, SP and TP read it.
        cost: C in each state: the bill if another bandit halts first. Only the payout TP reads it.
        start: the number or name of the state it starts in; by default, state 0.
        states: the states' names; by default, the input's labels, or else "0", "1", ...
        name: what tables and plots call it.

    Lists and arrays are in the states' order. Dicts, series and frames go by their labels.
    For a textbook's chains, with a reward at each step and a discount, see `Game.discounted`.

    >>> import halting_lib as hl
    >>> moves = {"good": {"good": 0.7, "worn": 0.3}, "worn": {"worn": 1}}
    >>> machine = hl.Bandit(moves, reward={"worn": 2, "good": 5}, halting=0.1)
    >>> machine.states, machine.reward.tolist()
    (('good', 'worn'), [5.0, 2.0])

    Lessons 01 and 10. The model is that of Cowan, Katehakis and Ross (2023), "the paper".
    """

    transition: Floats
    reward: Floats
    halting: Floats
    final_reward: Floats | None
    cost: Floats | None
    start: int
    states: tuple[str, ...]
    name: str | None

    @refusing_briefly
    @refusing_discount
    def __init__(
        self,
        transition: Numbers,
        reward: Numbers,
        halting: Numbers,
        *,
        final_reward: Numbers = None,
        cost: Numbers = None,
        start: int | str | None = None,
        states: Iterable[object] | None = None,
        name: str | None = None,
    ) -> None:
        lists = {"reward": reward, "halting": halting, "final_reward": final_reward, "cost": cost}
        table, names = transitions.read(transition, states, lists)
        halts = vectors.halting(halting, names)
        table = row_sums.rescaled(table, names, 1 - halts)
        if np.count_nonzero(halts) < len(halts):
            # Dust, which is rounding error, must not pass for a way out of a riskless state.
            for first in range(0, len(table), 256):  # a few rows at a time, to spare memory
                table[first : first + 256] = checks.without_dust(table[first : first + 256])
            checks.halts_surely(table, halts, names)

        def optional(argument: str, values: Numbers) -> Floats | None:
            return None if values is None else vectors.per_state(argument, values, names)

        self._freeze(
            transition=table,
            reward=vectors.per_state("reward", reward, names, infinite=halts == 0),
            halting=halts,
            final_reward=optional("final_reward", final_reward),
            cost=optional("cost", cost),
            start=0 if start is None else labels.position("start", start, names),
            states=names,
            name=None if name is None else str(name),
        )
        if states is None:
            transitions.warn_if_alphabetical(transition, lists, starts_first=start is None)

    def _freeze(self, **attributes: Any) -> None:
        """Set attributes for good. A frozen class bars `self.reward = ...`, even in here."""
        for value in attributes.values():
            if isinstance(value, np.ndarray):
                value.flags.writeable = False
        vars(self).update(attributes)

    def __setstate__(self, attributes: dict[str, Any]) -> None:
        self._freeze(**attributes)  # copying or unpickling an array makes it writeable again

    @classmethod
    @refusing_briefly
    @refusing_discount
    def from_rewards(cls, rewards: Numbers, halting: Numbers, **options: Any) -> "Bandit":
        """A bandit that shows a fixed list of rewards, one after another.

        Args:
            rewards: X at local time 0, 1, 2, ... The last holds for ever.
            halting: h, as one number or as a list by local time, whose last entry holds for ever.
            options: any of `Bandit`'s `final_reward`, `cost`, `start`, `states` and `name`.

        Returns:
            A `Bandit` whose state is its local time, up to the end of the longer list.

        >>> import halting_lib as hl
        >>> barge = hl.Bandit.from_rewards([0, 4, 7, 9], halting=[0.1, 0.2])
        >>> barge.halting.tolist()
        [0.1, 0.2, 0.2, 0.2]

        Lesson 01, and the paper's Example 1.
        """
        lists = {"rewards": rewards, "halting": halting}
        (reward, halts), names = vectors.by_local_time(lists, options.pop("states", None))
        onward = np.eye(len(names), k=1)  # each state moves to the next, and the last stays put
        onward[-1, -1] = 1
        return cls(onward, reward, halts, states=names, **options)

    @refusing_briefly
    def replace(self, **changes: Any) -> "Bandit":
        """A copy of this bandit, with some of its arguments changed.

        Args:
            changes: any arguments of `Bandit`, as in `bandit.replace(halting=0.3, start=2)`.

        Returns:
            A new `Bandit`. This one stays as it is.
        """
        arguments = {**vars(self), "start": None, **changes}
        if "states" not in changes and self.states == labels.numbered(len(self)):
            # Unnamed states may take names from the new labels, unless those are their numbers.
            axes = reading.axes("transition", changes.get("transition"))
            chosen = [axis for axis in axes if not reading.are_automatic(axis)]
            if not chosen or set(map(labels.text, chosen[0])) != set(self.states):
                arguments["states"] = None
        copy = Bandit(**arguments)
        if "start" not in changes:
            # As an argument, the old start could be taken for one of the new states' names.
            copy._freeze(start=checks.whole_number("start", self.start, 0, len(copy) - 1))
        return copy

    def __len__(self) -> int:
        return len(self.reward)

    def _table(self) -> Table:
        def moves(row: Floats) -> str:
            targets = np.flatnonzero(row)
            if len(targets) == 1:
                return self.states[targets[0]]
            if len(targets) > 4:
                return f"one of {len(targets)} states"
            return ", ".join(f"{self.states[j]} ({number(row[j])})" for j in targets)

        columns: dict[str, Any] = {
            "state": self.states,
            "reward X": self.reward,
            "halting h": self.halting,
            "final reward": self.final_reward,
            "cost": self.cost,
            "moves to": map(moves, self.transition),
        }
        given = {name: column for name, column in columns.items() if column is not None}
        title = f"{self.name or 'Bandit'} (starts in state {self.states[self.start]})"
        return Table(given, zip(*given.values()), title=title)
