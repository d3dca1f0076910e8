"""Lesson 00: play the salvage game yourself."""

from functools import cache, lru_cache
from typing import Any

import numpy as np

from .. import Game, examples
from ..joint import JointChain
from ..live.controls import Clicks
from ..live.finding import Finding
from ..live.panel import Panel
from ..live.style import COLORS
from ..payouts import reduce
from ..plots.marks import GREY
from ..rehearsal import Season, rehearse
from ..support.arrays import Floats
from ..support.precision import without_minus_zero
from ..support.tables import number
from . import sea
from .sketch import INK, PAPER, Sketch, SketchPanel
from .wrecks import halting_slider, season_slider

MOST_DIVES = 12
USEFUL_DIVES = (3, 2, 3)
CLIPPER_HAULS = ["12 or 1", "12", "1", "12", "1"]  # its second haul, as known in each state
YOUR_ROW, RIVALS_ROW = 199, 276  # how far down their headings are


@cache
def game_at(halting: float) -> tuple[Game, float]:
    """The game with this risk at the Galleon, and its optimal value."""
    game = examples.salvage(galleon_halting=halting)
    return game, game.optimal_value()


@lru_cache(maxsize=4)
def solved(game: Game) -> tuple[JointChain, Floats, Floats]:
    """The joint states, the optimal value of each, and what each choice there is worth."""
    chains = [reduce(bandit, game.payout) for bandit in game.bandits]
    joint, best = JointChain(chains, game.random_policy().options), game.index_policy()
    chosen = np.array([best.options(tuple(states), 0)[0][0] for states in joint.states])
    value = joint.total(joint.gain, weight=1.0 * (joint.bandit == chosen[joint.source]))
    return joint, value, (joint.gain + joint.ahead(value)).reshape(len(value), -1)


def choice_costs(game: Game, season: Season) -> Floats:
    """What each choice lost in expectation, if play is optimal from the next round on."""
    joint, value, worth = solved(game)
    visited = [joint.positions[tuple(states), 0] for states in season.states[:-1].tolist()]
    return without_minus_zero(np.round(value[visited] - worth[visited, season.choices], 9))


@lru_cache(maxsize=4)
def rivals_season(game: Game, season: int) -> Season:
    return rehearse(game, game.index_policy(), sum(USEFUL_DIVES), season, halts=True)


def your_season(game: Game, clicks: tuple[int, ...], season: int) -> Season:
    order = game.cyclic_policy(clicks or [0])
    return rehearse(game, order, min(len(clicks), MOST_DIVES), season, halts=True)


def play() -> Panel:
    """Choose dives by button, then compare with the index policy on the same luck."""
    dives = Clicks([f"Dive: {name}" for name in examples.salvage().names])
    luck, risk = season_slider(27).widget(), halting_slider("Galleon").widget()
    luck.observe(lambda _: setattr(dives, "value", ()), "value")

    def keep_the_lost_lost(change: Any) -> None:
        """A risk at which the fatal dive would have been safe starts the season again."""
        before, after = (
            your_season(game_at(halting)[0], dives.value, luck.value).fatal.tolist()
            for halting in (change.old, change.new)
        )
        if any(before) and not any(after[: len(before)]):
            dives.value = ()

    risk.observe(keep_the_lost_lost, "value")

    def draw(sketch: Sketch, clicks: tuple[int, ...], season: int, halting: float) -> Finding:
        game, average = game_at(halting)
        yours, best = your_season(game, clicks, season), rivals_season(game, season)
        done = np.bincount(yours.choices, minlength=3)
        over = yours.fatal.any() or all(done >= USEFUL_DIVES) or done.sum() == MOST_DIVES
        for button in dives.children:
            button.disabled = bool(over)
        gold, rival = yours.gains.sum(), best.gains.sum()
        costs = choice_costs(game, yours) if clicks else np.zeros(0)
        numbers = {
            "your gold": gold,
            "your expected loss": costs.sum(),
            "index policy's gold this season": rival,
            "index policy's average": average,
        }

        _scene(sketch, game, yours, done.tolist())
        if not over:
            _dives(sketch, game, YOUR_ROW, "Your dives", yours)
            if not clicks:
                sketch.write(0, YOUR_ROW + 25, "Press a Dive button above.", GREY, is_centred=False)
            _heading(sketch, RIVALS_ROW, "Your rival, the index policy")
            sketch.write(0, RIVALS_ROW + 25, "Hidden for now.", GREY, is_centred=False)
            title = f"Season {season}: you have raised {gold:g} gold. Where do you dive next?"
            note = "Each wreck's gold is shown dive by dive. The first dive settles “12 or 1”, "
            return Finding(title, numbers, note=note + "at even odds.", withheld=list(numbers)[1:])

        _dives(sketch, game, YOUR_ROW, "Your dives, and under each its expected loss", yours)
        for s, cost in enumerate(costs.round(2)):
            x = (s + 0.5) * _pitch(sketch, yours)
            sketch.write(x, YOUR_ROW + 51, number(cost, 3), INK if cost else GREY)
        _dives(sketch, game, RIVALS_ROW, "Your rival, the index policy", best)
        ending = "Robot lost" if yours.fatal.any() else "Season over"
        opening = f"The index policy began at the {game.names[best.choices[0]]}"
        title = f"{ending}: you raised {gold:g}. {opening} and raised {rival:g}"
        note = "Each wreck treats you both alike. ✖ is fatal. "
        note += "Expected loss: mean gold lost, against best play."
        return Finding(title, numbers, note=note)

    return SketchPanel(draw, {"clicks": dives, "season": luck, "halting": risk}, dives.again())


def _scene(sketch: Sketch, game: Game, yours: Season, done: list[int]) -> None:
    sea.water(sketch)
    hauls = [["4", "3", "2"], ["5", CLIPPER_HAULS[yours.states[-1, 1]]], ["3", "2", "50"]]
    for i, bandit in enumerate(game.bandits):
        sea.wreck(sketch, i, f"{game.names[i]}: {bandit.halting[0]:.0%} risk", hauls[i], done[i])
    sea.robot(sketch, yours.choices[-1] if len(yours.choices) else None, bool(yours.fatal.any()))


def _pitch(sketch: Sketch, season: Season) -> float:
    """The room for each dive, with some left for the cross."""
    return min(62, (sketch.width - 20) / max(len(season.choices), 1))


def _heading(sketch: Sketch, y: float, words: str) -> None:
    sketch.write(0, y, words, bold=True, is_centred=False)


def _dives(sketch: Sketch, game: Game, y: float, who: str, season: Season) -> None:
    _heading(sketch, y, who)
    pitch = _pitch(sketch, season)
    for s, (i, gain) in enumerate(zip(season.choices, season.gains)):
        sketch.box(COLORS[i], (s + 0.5) * pitch, y + 26, pitch - 3, 26)
        sketch.write((s + 0.5) * pitch, y + 26, f"{game.names[i][0]} {gain:g}", PAPER, bold=True)
    if season.fatal.any():
        sketch.fill(INK, sea.placed(sea.CROSS, len(season.fatal) * pitch + 10, y + 26, 0.75))
