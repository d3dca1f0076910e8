"""Lesson 04: its panels' sums, what its answers claim, and the steps of its proofs."""

from itertools import product

import numpy as np
import pytest
from matplotlib.collections import LineCollection
from oracles import random_bandit

import halting_lib as hl
from halting_lib import panels
from halting_lib.live.snapshot import figure_of
from halting_lib.live.style import styled
from halting_lib.panels.solo_payout_index import folded, net_gains


@pytest.mark.parametrize("h", [0.1, 0.2, 0.6])
def test_net_gains_against_the_hauls(h):
    reached = (1 - h) ** np.arange(4)
    gain, risk = np.cumsum(reached * [3, 2, 50, 0]), np.cumsum(reached * h)
    assert net_gains(h) == pytest.approx(gain[:, None] - np.outer(risk, range(181)))


def test_the_best_block_goes_from_three_dives_straight_to_one():
    assert (net_gains(0.2).argmax(axis=0) + 1).tolist() == [3] * 117 + [1] * 64


def test_the_bend_is_named_only_once_the_price_has_reached_it():
    panel = panels.calibration()
    panel.controls["price"].value = 116
    assert "overtook" not in panel.words
    panel.controls["price"].value = 180
    assert "1 dive loses least. It overtook 3 dives at 117." in panel.words


@pytest.mark.parametrize("seed", range(10))
def test_each_stage_holds_the_long_steps_of_the_proof(seed):
    bandit = random_bandit(np.random.default_rng(seed), 5)
    index = hl.indices(bandit)
    for folds in range(5):
        q, r, h, left = folded(bandit, folds)
        found = [u for u in range(5) if u not in left]
        assert r[left[0]] / h[left[0]] == pytest.approx(np.sort(index)[-1 - folds])
        for u in left:
            block = hl.block_value(bandit.replace(start=u), continue_in=found)
            assert (r[u], h[u]) == pytest.approx((block.gain, block.risk))
            assert q[u].sum() == pytest.approx(1 - block.risk)


def test_a_fold_weights_the_second_step_by_the_chance_of_reaching_it():
    _, r, h, _ = folded(hl.examples.clipper(), 1)
    assert (r[0], h[0]) == pytest.approx((5 + 0.4 * 12, 0.2 + 0.4 * 0.2))


@pytest.mark.parametrize("seed", range(10))
def test_a_rule_falls_short_by_what_equation_2_says(seed):
    rng = np.random.default_rng(seed)
    moves, x, h = rng.dirichlet(np.ones(4), 4), rng.uniform(0, 10, 4), rng.uniform(0.2, 0.6, 4)
    bandit, q, price, w = hl.Bandit(moves, x, h), (1 - h)[:, None] * moves, rng.normal(), 0 * h
    for _ in range(200):
        w = moves @ x - x - price * h + q @ np.maximum(w, 0)
    assert np.array_equal(w > 0, hl.indices(bandit) > price)
    for goes_on in map(np.array, product([0, 1], repeat=4)):
        block = hl.block_value(bandit, continue_in=np.flatnonzero(goes_on).tolist())
        choices = np.linalg.inv(np.eye(4) - q * goes_on)[0] @ q
        shortfall = choices @ (np.maximum(w, 0) - goes_on * w)
        assert block.gain - price * block.risk == pytest.approx(w[0] - shortfall)


@pytest.mark.parametrize(
    "h, starts",
    [
        (0.35, [0, 3, 7, 8]),
        (0.36, [0, 3, 4, 7, 8]),
        (0.49, [0, 3, 4, 7, 8]),
        (0.51, [0, 1, 3, 4, 7, 8]),
    ],
)
def test_where_the_liners_blocks_split(h, starts):
    for nudge in (-1e-4, 1e-4):  # the claim rests on no tie
        assert hl.index_times(hl.examples.liner(h + nudge), range(9)) == starts


def test_a_tie_already_splits_the_liners_first_block():
    """6 / 0.5 = (2 + 14 / 2) / 0.75."""
    assert hl.index_times(hl.examples.liner(0.5), range(9)) == [0, 1, 3, 4, 7, 8]


@pytest.mark.parametrize("seed", range(10))
def test_exercise_4_6_risk_times_index_never_rises(seed):
    hauls = np.random.default_rng(seed).normal(2, 5, 6)
    rates = [h * hl.indices(hl.examples.wreck(hauls, h))[0] for h in (0.1, 0.3, 0.5, 0.9)]
    assert np.all(np.diff(rates) < 1e-9)


@pytest.mark.parametrize("h, dives", [(0.2, 2), (0.6, 3)])
def test_more_risk_can_lengthen_a_block(h, dives):
    reached = (1 - h) ** np.arange(4)
    values = np.cumsum(reached * [0, 12, 5, 0]) / np.cumsum(reached * h)
    assert values.argmax() + 1 == dives
    assert hl.index_times(hl.examples.wreck([0, 12, 5], h), range(4))[1] == dives


def test_a_far_riskier_second_dive_outweighs_the_first_in_a_fold():
    wreck = hl.examples.clipper([0.05, 0.5, 0.05, 0.05, 0.05]).replace(reward=[0, 5, 5, 125, 6])
    _, r, h, _ = folded(wreck, 0)
    assert (r / h)[:2] == pytest.approx([100, 240])
    assert hl.indices(wreck)[0] > 170


def test_a_block_can_go_on_after_its_best_haul():
    first, _, after_the_12, _ = hl.indices(hl.examples.wreck([0, 12, 5], 0.6))
    assert after_the_12 > first


@pytest.mark.parametrize("halting", [0.05, 0.2])
@pytest.mark.parametrize("folds", range(5))
def test_no_arrow_touches_a_label(folds, halting):
    panel = panels.elimination()
    panel.move({"folds": folds, "halting": halting})
    with styled():
        figure = figure_of(panel._drawn_on, panel._widths)
        figure.draw_without_rendering()
        (ax,) = figure.axes
        (arrows,) = [c for c in ax.collections if isinstance(c, LineCollection)]
        points = ax.transData.transform(np.vstack(arrows.get_segments()))
        boxes = {text: text.get_window_extent().padded(2) for text in ax.texts}
    assert not [text for text, box in boxes.items() if box.count_contains(points)]
