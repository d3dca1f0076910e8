"""Lesson 09: four applications, and the index against UCB and Thompson sampling."""

from collections.abc import Mapping
from itertools import permutations
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from .. import Bandit, Game
from ..live.controls import Slider, panel
from ..live.finding import Finding, Grid
from ..live.panel import Panel
from ..plots import marks
from ..plots.traces import traces
from ..rehearsal import rehearse
from ..support.arrays import Floats
from ..support.tables import number
from .gittins_recovery import beta_arms

# The first three looks are the wrecks', so these bandits take others.
LOOKS = (3, 4, 5)


def quiz(hard_miss: float) -> Game:
    """A prize is won by a right answer; the first wrong one ends the show."""
    questions = {"Easy": (100, 0.1), "Medium": (400, 0.25), "Hard": (1000, hard_miss)}
    return Game(
        Bandit.from_rewards([0, prize], [miss, 1], final_reward=[0, prize], name=name)
        for name, (prize, miss) in questions.items()
    )


def order_values(game: Game) -> dict[tuple[int, ...], float]:
    """The value of each order of the quiz: a prize needs every answer so far to be right."""
    prizes, betas = np.array([(b.reward[1], 1 - b.halting[0]) for b in game.bandits]).T
    return {
        order: float(prizes[list(order)] @ np.cumprod(betas[list(order)]))
        for order in permutations(range(len(prizes)))
    }


def mine(gold: float, share: float, breakdown: float, name: str, digs: int = 14) -> Bandit:
    """Each successful dig takes `share` of the gold that is left; a breakdown takes nothing."""
    mined = gold * (1 - (1 - share) ** np.arange(digs + 1))
    return Bandit.from_rewards(mined, breakdown, final_reward=mined, name=name)


def race(moonshot_breakthrough: float) -> Game:
    """Total profit: the first breakthrough earns its prize, and the rest are written off."""
    projects = {
        "Tweak": ([40, 30, 20], 0.5, [0, 2, 4]),
        "Redesign": ([70, 50, 15], 0.25, [0, 4, 8]),
        "Moonshot": ([120, 100, 5], moonshot_breakthrough, [0, 8, 16]),
    }
    ideas = [
        Bandit.from_rewards(prize, chance, final_reward=prize, cost=bill, name=name)
        for name, (prize, chance, bill) in projects.items()
    ]
    return Game(ideas, "TP")


@panel((0.48,), miss=Slider("halting h: missing Hard", 0.6, 0.1, 0.9))
def quiz_show(ax: Axes, miss: float) -> Finding:
    """Three questions: their indices, and the value of all six orders."""
    game = quiz(miss)
    starts = [index[0] for index in game.indices()]
    orders = sorted(order_values(game).items(), key=lambda item: -round(item[1], 6))
    rows = [[", ".join(game.names[i] for i in order), f"{v + 1e-9:.1f}"] for order, v in orders]
    ax.set(ylim=(0, max(2600, 1.11 * max(starts))), ylabel="index")
    marks.bars(ax, starts, [marks.look(i)["color"] for i in LOOKS], game.names, digits=4)
    return Finding(
        f"The best order follows the indices: {rows[0][0]}",
        {"indices": starts, "best order": rows[0][0], "its value": orders[0][1]},
        Grid([["order", "expected winnings"], *rows], {(1, 1): (marks.GREY, 0.25)}, [(1, 1)]),
    )


@panel(
    (0.52, 0.48),
    deep=Slider("Deep halting h", 0.2, 0.1, 0.5),
    shallow=Slider("Shallow halting h", 0.1, 0.05, 0.5),
)
def gold_mines(left: Axes, right: Axes, deep: float, shallow: float) -> Finding:
    """Two mines and one machine: the index rule is a straight line."""
    digs, gold = 10, np.array([100, 60])
    game = Game([mine(gold[0], 0.4, deep, "Deep"), mine(gold[1], 0.25, shallow, "Shallow")])
    season = rehearse(game, game.index_policy(), digs + 1)
    unmined = gold - season.along([bandit.reward for bandit in game.bandits])
    indices, choices = season.along(game.indices())[:digs], season.choices[:digs]
    per_gold = indices[0] / gold  # each index is proportional to the gold left

    left.set(xlim=(0, 106), ylim=(0, 70), xlabel="gold left in Deep")
    left.set(ylabel="gold left in Shallow", title="Above the line dig Shallow; below, Deep")
    left.plot([0, 106], [0, 106 * per_gold[0] / per_gold[1]], **marks.GUIDE)
    left.plot(*unmined.T, color=marks.GREY)
    for i in range(2):
        left.plot(
            *unmined[:digs][choices == i].T, linestyle="", markersize=9, **marks.look(LOOKS[i])
        )
    left.text(100, 63, "start", ha="center")

    marks.counting(right, "round s (ring: the mine dug)", 0, digs - 1)
    marks.index_axis(right, 480)
    traces(right, indices, choices, game.names, dict(enumerate(LOOKS[:2])))
    marks.legend_above(right)
    first = "either mine" if np.isclose(*indices[0]) else game.names[choices[0]]
    return Finding(
        f"Dig {first} first, and head for the line of equal indices",
        {"starting indices": indices[0], "digs": [game.names[i] for i in choices]},
    )


@panel(breakthrough=Slider("Moonshot halting h (breakthrough)", 0.1, 0.09, 0.3))
def research_race(ax: Axes, breakthrough: float) -> Finding:
    """Three projects under total profit, where halting is a breakthrough."""
    months = 8
    game = race(breakthrough)
    season, profit = rehearse(game, game.index_policy(), months), game.optimal_value()
    indices, plan = season.along(game.indices()), [game.names[i] for i in season.choices]
    marks.counting(ax, "month s, until a breakthrough (ring: the idea worked on)", 0, months - 1)
    ax.set(ylim=(0, 155), ylabel="total-profit index")
    traces(ax, indices, season.choices, game.names, dict(enumerate(LOOKS)))
    marks.legend_above(ax)
    moonshot = indices[0, 2]
    ax.text(-0.15, moonshot, number(moonshot, 3), color="C5", ha="right", va="center")
    return Finding(
        f"Start with the {plan[0]}; the expected profit is {number(profit, 3)}",
        {"plan": plan, "starting indices": indices[0], "expected profit": profit},
    )


@panel(
    (0.56, 0.44),
    halting=Slider("halting h = 1 − β", 0.1, 0.05, 0.5),
    standard=Slider("standard's cure rate", 0.6, 0.2, 0.85),
)
def adaptive_trial(ax: Axes, key: Axes, halting: float, standard: float) -> Finding:
    """When to keep trying a new treatment against a standard one."""
    size = 8
    index, mean = beta_arms(size, 1 - halting)
    looks_better = mean >= standard - 1e-9
    explores = (index > standard) & ~looks_better
    kinds = [
        (looks_better, "o", "C3", "C3", "New: its mean is at least as good"),
        (explores, "D", "black", "black", "New: worse mean, but a higher index"),
        (~explores & ~looks_better, "s", marks.GREY, "none", "Standard, from now on"),
    ]
    marks.counting(ax, "failures of the new treatment", 0, size - 1)
    ax.set(ylim=(-0.6, size - 0.4), ylabel="its cures")
    marks.ticks(ax.yaxis, range(size))
    key.set(xlim=(0, 1), ylim=(0, 1))
    key.set_axis_off()
    for row, (cells, marker, color, fill, meaning) in enumerate(kinds):
        cures, failures = np.nonzero(cells)
        ax.plot(failures, cures, marker, color=color, mfc=fill, markersize=12)
        key.plot(0.04, 0.85 - 0.13 * row, marker, color=color, mfc=fill, markersize=12)
        key.text(0.1, 0.85 - 0.13 * row, meaning, va="center")
    key.text(0.02, 0.36, f"With no data yet, at β = {1 - halting:.2f}:", weight="bold")
    key.text(0.02, 0.27, f"mean 0.50, index {index[0, 0]:.2f}, standard {standard:.2f}")
    numbers = {
        "records explored": explores.sum(),
        "records on the new treatment": (explores | looks_better).sum(),
        "index with no data": round(index[0, 0], 2),
    }
    return Finding(
        f"In {explores.sum()} of {size**2} records the new treatment looks worse, "
        "yet is worth trying",
        numbers,
    )


def long_trial(runs: Mapping[str, Floats]) -> Panel:
    """How some rules fare as a trial runs on.

    Each rule has two rows, with a column for each patient: the chance of getting the worse
    treatment, and the expected cures lost by that.
    """
    shapes = {np.shape(run) for run in runs.values()}
    if [len(shape) == 2 and shape[0] == 2 and shape[1] >= 10 for shape in shapes] != [True]:
        raise ValueError(
            f"The runs have the shapes {sorted(shapes)}. Give each rule two rows, with a column "
            "for each of the same 10 or more patients."
        )
    ((_, length),) = shapes
    worse = {name: 100 * np.asarray(run[0]) for name, run in runs.items()}
    regret = {name: np.cumsum(run[1]) for name, run in runs.items()}
    most = max(1, *(total[-1] for total in regret.values()))
    marked = np.unique(np.geomspace(1, length, 40).round().astype(int))

    def draw(left: Axes, right: Axes, patients: int) -> Finding:
        shown = np.append(marked[marked < patients], patients)
        for ax, curves in ((left, worse), (right, regret)):
            ax.set(xscale="log", xlim=(1, 1.2 * length), xlabel="patient (log scale)")
            marks.ticks(ax.xaxis, [10**k for k in range(len(str(length)))])
            for i, curve in enumerate(curves.values()):
                ax.plot(shown, curve[shown - 1], markevery=[-1], **_rule_look(i))
        left.set(ylim=(0, 55), ylabel="% given the worse treatment")
        right.set(ylim=(0, 1.08 * most), ylabel="regret: cures lost so far")
        for i, name in enumerate(runs):
            height, look = most * (0.95 - 0.12 * i), _rule_look(i)
            right.plot([1.3, 2.6], [height] * 2, markevery=[-1], **look)
            right.text(3.3, height, marks.literal(name, 16), color=look["color"], va="center")
        now = {name: round(curve[patients - 1], 1) for name, curve in worse.items()}
        so_far = {name: round(curve[patients - 1], 1) for name, curve in regret.items()}
        chances = ", ".join(f"{name} {chance:.0f}%" for name, chance in now.items())
        return Finding(
            f"Patient {patients} gets the worse treatment: {chances}",
            {"percent on the worse treatment": now, "regret": so_far},
            note="Regret is counted against always giving the better treatment.",
        )

    control = Slider("patients", 10, 10, length - length % 10, 10)
    return Panel(draw, {"patients": control.widget()}, widths=(0.5, 0.5))


def _rule_look(i: int) -> dict[str, Any]:
    return {"linestyle": ("-", "--", ":")[i % 3], "markersize": 9, **marks.look(LOOKS[0] + i)}
