"""Lesson 00's game, and the answer to its prediction."""

import re
from itertools import pairwise

import pytest
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import TextPath
from pytest import approx

import halting_lib as hl
from halting_lib import panels
from halting_lib.live.svg import Picture
from halting_lib.panels import sea
from halting_lib.panels.sketch import TYPE
from halting_lib.panels.start_here import YOUR_ROW, choice_costs
from halting_lib.rehearsal import rehearse


def still_to_gain(game, states):
    moved = [bandit.replace(start=int(u)) for bandit, u in zip(game.bandits, states)]
    return hl.Game(moved).brute_force_value() - sum(b.reward[b.start] for b in moved)


@pytest.mark.parametrize("seed, halting", [(1, 0.2), (27, 0.45)])
def test_the_cost_of_each_choice_is_the_drop_in_the_brute_force_value(seed, halting):
    game = hl.examples.salvage(galleon_halting=halting)
    season = rehearse(game, game.random_policy(), 5, seed)
    drops = []
    for i, states in zip(season.choices, season.states):
        bandit, u = game.bandits[i], states[i]
        worth = 0
        for v in bandit.transition[u].nonzero()[0]:
            later = still_to_gain(game, [*states[:i], v, *states[i + 1 :]])
            haul = bandit.reward[v] - bandit.reward[u]
            worth += bandit.transition[u, v] * (haul + (1 - bandit.halting[u]) * later)
        drops.append(still_to_gain(game, states) - worth)
    assert max(drops) > 0.1
    assert choice_costs(game, season) == approx(drops, abs=1e-8)


@pytest.mark.parametrize("halting, best", [(0.2, 2), (0.4, 0)])
def test_doubling_the_galleons_risk_moves_the_one_best_opening_to_the_barge(halting, best):
    panel = panels.play()
    panel.controls["halting"].value = halting
    for i, button in enumerate(panel.controls["clicks"].children):
        panel.controls["clicks"].value = ()
        button.click()
        assert (panel.numbers["your expected loss"] == 0) == (i == best)


def test_the_buttons_stop_with_the_season_and_new_luck_starts_another():
    panel = panels.play()
    buttons = panel.controls["clicks"].children
    buttons[1].click()
    buttons[1].click()  # fatal in season 27
    assert panel.numbers["your gold"] == 17 and all(button.disabled for button in buttons)
    panel.controls["season"].value = 28
    assert panel.numbers["your gold"] == 0 and not any(button.disabled for button in buttons)


def test_play_again_keeps_the_season_and_the_risk():
    panel = panels.play()
    panel.move({"season": 21, "halting": 0.6, "clicks": (2, 2, 2)})
    assert "Robot lost" in panel.words
    *_, again, reset = panel._row.children
    again.click()
    assert [control.value for control in panel.controls.values()] == [(), 21, 0.6]
    assert (again.description, reset.description) == ("Play again", "Reset")


@pytest.mark.parametrize("clicks", [(1, 1), (2, 2, 2, 0, 1, 1), (0, 1, 2, 0, 1), (0,) * 12])
def test_a_finished_season_stays_finished_when_the_risk_doubles(clicks):
    panel = panels.play()
    panel.controls["clicks"].value = clicks
    panel.controls["halting"].value = 0.4
    assert all(button.disabled for button in panel.controls["clicks"].children)


@pytest.mark.parametrize("halting, opening", [(0.2, "Galleon"), (0.4, "Barge")])
def test_the_words_say_where_the_rival_began_only_once_the_season_is_over(halting, opening):
    panel = panels.play()
    panel.controls["halting"].value = halting
    assert opening not in panel.words
    panel.controls["clicks"].value = (1, 1)
    assert f"began at the {opening}" in panel.words


def test_the_rival_can_be_beaten_in_season_21():
    panel = panels.play()
    panel.controls["season"].value = 21
    panel.controls["clicks"].value = (1, 1, 2, 2, 2)
    assert panel.numbers["your gold"] > panel.numbers["index policy's gold this season"]


@pytest.mark.parametrize("season", [8, 21, 27])
@pytest.mark.parametrize("clicks", [(2,), (2, 2, 2), (0, 2, 1, 2, 2, 1, 0)])
def test_lowering_the_risk_never_revives_a_lost_robot(season, clicks):
    panel = panels.play()
    for high, low in [(0.6, 0.1), (0.6, 0.55), (0.4, 0.2)]:
        panel.move({"season": season, "halting": high, "clicks": clicks})
        was_lost, gold = "Robot lost" in panel.words, panel.numbers["your gold"]
        panel.controls["halting"].value = low
        if not was_lost:
            assert panel.controls["clicks"].value == clicks
        elif panel.controls["clicks"].value:
            assert "Robot lost" in panel.words and panel.numbers["your gold"] == gold
        else:
            assert "you have raised 0" in panel.words


def test_a_risk_that_overshoots_and_comes_back_keeps_the_season():
    panel = panels.play()
    panel.controls["clicks"].value = (2,)
    for halting in (0.45, 0.4):
        panel.controls["halting"].value = halting
    assert "Robot lost: you raised 3" in panel.words
    panel.controls["halting"].value = 0.2
    assert panel.controls["clicks"].value == ()


def test_the_picture_shows_the_robot_at_work_and_then_lost():
    panel, pictures = panels.play(), []
    for clicks in [(), (2,), (1,), (1, 1)]:
        panel.controls["clicks"].value = clicks
        pictures.append(
            re.findall(r'<path style="fill: [^"#]*(#\w+)[^"]*" d="([^"]*)"', panel.html)
        )
    robots = [next(shape for shape in shapes if shape[1].count("M") == 3) for shapes in pictures]
    assert [color for color, _ in robots] == [sea.GOLD] * 3 + [sea.RUST]
    assert len(set(robots)) == 4


@pytest.mark.parametrize("season, clicks", [(27, (0, 0, 0)), (3, (0,) * 12)])
def test_on_a_phone_the_expected_losses_stand_apart(season, clicks):
    panel = panels.play()
    panel.pictures = [Picture(520)]
    panel.move({"season": season, "clicks": clicks})
    texts = re.findall(r'<text x="([\d.]+)" y="([\d.]+)"[^>]*>([\d.]+)<', panel.html)
    font = FontProperties(family="DejaVu Sans", size=TYPE)
    losses = [
        (float(x), TextPath((0, 0), text, prop=font).get_extents().width)
        for x, y, text in texts
        if float(y) > YOUR_ROW
    ]
    assert len(losses) == len(clicks)
    assert all(b - a - (one + two) / 2 > TYPE / 2 for (a, one), (b, two) in pairwise(losses))
