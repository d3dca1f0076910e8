"""Lesson 10: an explorer for any game."""

from functools import lru_cache
from typing import Any

import ipywidgets
import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from .. import Bandit, Game, block_value, examples
from ..inputs import checks
from ..live.controls import Menu, slider_look
from ..live.finding import Finding, Grid
from ..live.panel import Panel
from ..luck import fits
from ..payouts import payout_sign
from ..plots import marks
from ..plots.chains import MOST_STATES, chain, drawn_states
from ..plots.labels import label_points
from ..plots.traces import traces
from ..rehearsal import Season, rehearse
from ..support.arrays import Numbers
from ..support.own_lines import refusing_briefly
from ..support.tables import grouped, number
from .wrecks import season_slider

VIEWS = ["traces", "chain", "indices", "policies"]
MOST_BANDITS, ROUNDS = 8, 12
TABLE_BANDITS, TABLE_STATES = 40, 100
SMALL_GAME = 600  # joint states up to which the cyclic policy's exact value keeps up with a slider
SHORT_GAME, SIMULATED_GAMES = 200, 2000  # the same for a simulation, in rounds a game


@refusing_briefly
def explore(game: Game | None = None, view: str = "traces", season: int = 1) -> Panel:
    """Index traces, chain diagrams, the index table and policy values of any game.

    `season` is the seed of `game.play`. Each slider multiplies one bandit's halting probabilities,
    capped at 1. Pictures show the 8 bandits with the best starting indices, and 12 states of a
    chain. The table lists up to 40 bandits and 100 states. Values are of the whole game.
    """
    original = examples.salvage() if game is None else game
    if not isinstance(original, Game):
        raise ValueError("game must be a Game. Wrap your bandits: explore(hl.Game([one, two])).")
    if view not in VIEWS:
        raise ValueError(f"view is {view!r}. Use one of {', '.join(map(repr, VIEWS))}.")
    starts = [index[b.start] for index, b in zip(original.indices(), original.bandits)]
    ranked = np.argsort(-payout_sign(original.payout) * np.array(starts), kind="stable").tolist()
    shown, listed = sorted(ranked[:MOST_BANDITS]), sorted(ranked[:TABLE_BANDITS])

    @lru_cache(maxsize=1)  # changing the view leaves the game as it is
    def scaled(factors: tuple[float, ...]) -> tuple[Game, float, str]:
        bandits = list(original.bandits)
        for i, factor in zip(shown, factors):
            if factor != 1:
                bandits[i] = bandits[i].replace(halting=np.minimum(factor * bandits[i].halting, 1))
        now = Game(bandits, original.payout)
        [(first, _)] = now.index_policy().options(tuple(b.start for b in bandits), 0)
        return now, now.optimal_value(), now.names[first]

    def draw(ax: Axes, view: str, bandit: int, season: int, **factors: float) -> Finding:
        now, value, first = scaled(tuple(factors.values()))
        if view == "traces":
            found = _traces(ax, now, shown, season)
        elif view == "chain":
            found = _chain(ax, now, bandit, f"C{shown.index(bandit)}")
        else:
            found = _indices(now, shown, listed) if view == "indices" else _policies(ax, now)
        kind = "least cost" if now.payout == "NH" else "best value"
        headline = f"{now.payout}: the {kind} is {grouped(value, 5)}"
        return found._replace(
            title=found.title or f"{headline}, starting with {_short(first, 30)}",
            numbers={"optimal value": value, "first": first, **found.numbers},
        )

    controls = {
        "view": Menu("view", VIEWS, VIEWS.index(view)).widget(),
        "bandit": Menu("bandit", [(_short(original.names[i], 30), i) for i in shown]).widget(),
        "season": season_slider(checks.whole_number("season", season, 1, 30)).widget(),
        **{f"halting_{i}": _factor_slider(original.names[i]) for i in shown},
    }

    def hide_idle_controls(_: object = None) -> None:
        view, bandit = controls["view"].value, controls["bandit"].value
        offered = {
            "bandit": view == "chain" and len(shown) > 1,
            "season": view == "traces",
            **{f"halting_{i}": view != "chain" or i == bandit for i in shown},
        }
        for name, is_offered in offered.items():
            controls[name].layout.display = None if is_offered else "none"

    for name in ("view", "bandit"):
        controls[name].observe(hide_idle_controls, "value")
    hide_idle_controls()
    return Panel(draw, controls, subject=original)


def possible_rounds(game: Game, season: Season) -> int:
    """How many of a rehearsal's rounds can happen: none follows a certain halt."""
    risks = season.along([bandit.halting for bandit in game.bandits])
    certain = risks[np.arange(len(risks)), season.choices] == 1
    return int(certain.argmax()) + 1 if certain.any() else len(certain)


def ends_soon(game: Game) -> bool:
    """Whether a policy that shares out its rounds evenly has short games, on average."""
    if min(bandit.halting.min() for bandit in game.bandits) >= 1 / SHORT_GAME:
        return True
    # Paid 1 an activation, a bandit played alone earns its lifetime.
    clocks = (b.replace(reward=np.ones(len(b))) for b in game.bandits)
    return any(len(game.bandits) * block_value(b, payout="CCP").gain <= SHORT_GAME for b in clocks)


def _factor_slider(name: str) -> Any:
    look = slider_look(f"{_short(name, 32)} h ×")
    return ipywidgets.FloatLogSlider(
        1, base=2, min=-2, max=2, step=0.1, readout_format=".2f", **look
    )


def _short(name: str, most: int) -> str:
    line = " ".join(name.split())
    return line if len(line) <= most else line[: most - 1] + "…"


def _state_name(bandit: Bandit, state: int) -> str:
    """The name that the student gave a state, if any."""
    return "" if bandit.states[state] == str(state) else bandit.states[state]


def _left_out(shown: int, count: int, things: str) -> str:
    return f" Showing {shown} of {count} {things}." if shown < count else ""


def _fit_y(ax: Axes, label: str, values: Numbers) -> None:
    """Round limits around the values and 0, so that most moves leave the axis as it is."""
    low, high = min(0, *values), max(0, *values)
    ticks = MaxNLocator(5, steps=[1, 2, 5]).tick_values(low, high if high > low else 1)
    room = ticks[-1] - ticks[0]
    ax.set(ylim=(ticks[0] - 0.06 * room, ticks[-1] + 0.12 * room), ylabel=label)
    marks.ticks(ax.yaxis, ticks, list(map(grouped, ticks)))


def _traces(ax: Axes, game: Game, shown: list[int], seed: int) -> Finding:
    if not fits(game.bandits):
        ax.set_axis_off()
        return Finding("", {}, note="These bandits have too many moves to play. Use another view.")
    season = rehearse(game, game.index_policy(), ROUNDS, seed)
    rounds = np.arange(possible_rounds(game, season))
    indices, choices = season.along(game.indices())[rounds], season.choices[rounds]
    marks.counting(ax, "round s", 0, ROUNDS - 1)
    heights = traces(ax, indices, choices, game.names, {i: k for k, i in enumerate(shown)})
    chosen = heights[rounds, choices]
    _fit_y(ax, "index", [*heights[:, shown].flat, *chosen])
    for level in np.unique(heights[:, shown][np.isinf(indices[:, shown])]):
        # No number belongs on the axis at or past the line that stands for infinity.
        ticks = [tick for tick in ax.get_yticks() if tick / level < 0.95]
        marks.ticks(ax.yaxis, ticks, list(map(grouped, ticks)))
    for s in np.flatnonzero(season.fatal[rounds])[:1]:
        ax.axvspan(s + 0.5, ROUNDS, color=marks.GREY, alpha=0.15, linewidth=0)
        marks.cross(ax, s + 0.5, chosen[s])
    if sum(len(game.names[i]) + 7 for i in shown) <= 64:
        marks.legend_above(ax)
    else:
        ax.legend(loc="upper left", bbox_to_anchor=(1, 1))
    names = [_state_name(game.bandits[i], season.states[s, i]) for s, i in enumerate(choices)]
    named = [s for s in rounds if names[s] and (s == 0 or names[s] != names[s - 1])]
    label_points(ax, named, chosen[named], [marks.literal(names[s], 18) for s in named])
    note = f"Season {seed}. Ring: the choice. ✖: the halt. Grey: had it gone on."
    return Finding(
        "",
        {"activated": choices, "their indices": indices[rounds, choices]},
        note=note + _left_out(len(shown), len(game.bandits), "bandits"),
    )


def _chain(ax: Axes, game: Game, i: int, color: str) -> Finding:
    chain(game.bandits[i], game.payout, ax, color=color)
    return Finding(
        f"{_short(game.names[i], 30)}: its moves, and each state's {game.payout} index",
        {"indices": game.indices()[i][drawn_states(game.bandits[i])]},
        note="It starts in the shaded state.",
    )


def _indices(game: Game, shown: list[int], listed: list[int]) -> Finding:
    tables, longest = game.indices(), max(len(game.bandits[i]) for i in listed)
    width = min(longest, TABLE_STATES)

    def cell(i: int, state: int) -> str:
        if state >= len(tables[i]):
            return ""
        name, index = _state_name(game.bandits[i], state), grouped(tables[i][state], 3)
        # Side by side, a long name and a long number would push later states out of sight.
        between = ": " if len(name + index) <= 16 else ":\n"
        return _short(name, 18) + between + index if name else index

    rows = [["state", *map(str, range(width))]]
    rows += [[_short(game.names[i], 40), *(cell(i, s) for s in range(width))] for i in listed]
    starts = {
        (row + 1, game.bandits[i].start + 1): (f"C{shown.index(i)}" if i in shown else "C7", 0.3)
        for row, i in enumerate(listed)
    }
    return Finding(
        "",
        {f"indices of bandit {i}": tables[i][:MOST_STATES] for i in shown},
        Grid(rows, starts, starts),
        "The index of each state. Starting states are shaded and bold."
        + _left_out(len(listed), len(game.bandits), "bandits")
        + _left_out(width, longest, "states"),
    )


def _policies(ax: Axes, game: Game) -> Finding:
    by_state = (game.index_policy(), game.one_step_policy(), game.greedy_policy())
    values = {policy.name: game.value(policy) for policy in by_state}
    blind = {"take turns": game.cyclic_policy(), "random": game.random_policy()}
    if np.log([len(game.bandits), *map(len, game.bandits)]).sum() <= np.log(SMALL_GAME):
        values |= {name: game.value(policy) for name, policy in blind.items()}
        note = "These are exact values."
    elif fits(game.bandits) and ends_soon(game):
        played = {name: game.simulate(policy, SIMULATED_GAMES) for name, policy in blind.items()}
        values |= {name: games.mean for name, games in played.items()}
        errors = " and ".join(number(games.stderr, 2) for games in played.values())
        note = f"The last two are simulated, with standard errors {errors}."
    else:
        note = "Taking turns and random play are left out: they would take too long to simulate."
    heights = list(values.values())
    _fit_y(
        ax, "expected cost: less is better" if game.payout == "NH" else "expected payout", heights
    )
    best = np.isclose(heights, heights[0], rtol=1e-9, atol=0)
    marks.bars(ax, heights, marks.GREY, list(values), best, digits=4)
    return Finding("", values, note=note)
