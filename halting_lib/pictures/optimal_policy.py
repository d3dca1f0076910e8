"""Lesson 06's pictures."""

from itertools import groupby, permutations

import numpy as np
from matplotlib.axes import Axes

from .. import Bandit, Game, examples, index_times
from ..live.still import Caption, still
from ..panels.equivalent_y_processes import gold_and_cover
from ..plots import marks
from ..plots.dives import level_line, outline, skyline
from ..rectangles import Rectangle, area, dives_of, proof_stages, width
from ..support.tables import number
from .shapes import HALF, WHOLE, draw_areas, in_turn, short, two_wrecks
from .start_here import indices_by_round

STEPS = ["Any policy's gold", "1. Level", "2. Raise to Y", "3. Tallest first", "4. Gold again"]


@still(HALF, HALF, height=280)
def every_order(left: Axes, right: Axes) -> Caption:
    """Theorem 4."""
    game = two_wrecks()
    ours, best = in_turn(game), dives_of(game, game.index_policy())
    orders = set(permutations("BBBGGG"))
    gold = sorted(area(in_turn(game, ["BG".index(key) for key in order])) for order in orders)
    draw_areas(left, f"Taking turns: area {number(area(ours))}", ours, 0.64, 285)
    right.set(title=f"All {len(gold)} orders of these dives", ylabel="area", ylim=(31, 42.5))
    right.set_xlabel("from the worst order to the best")
    right.grid(False)
    marks.ticks(right.xaxis, [])
    marks.ticks(right.yaxis, [32, 36, 40])
    right.plot(gold, "o", color=marks.GREY)
    for name, dives in (("taking turns", ours), ("index policy", best)):
        place = int(np.abs(np.subtract(gold, area(dives))).argmin())
        marks.ring(right, place, gold[place])
        is_last = place == len(gold) - 1
        offset, side = ((-14, 4), "right") if is_last else ((6, -18), "left")
        marks.write(right, place, gold[place], name, offset, ha=side, weight="bold")
    marks.describe(right, f"Their areas run from {short(gold[0])} up to the index policy's.")
    return Caption(
        "No order of dives has more area than the index policy's",
        "A smaller game, with only the Barge (B) and the Galleon (G). A policy's area is its "
        "expected gold. The index policy always plays the best block with the highest level.",
    )


@still(*[172] * 5, height=290)
def proof(*axes: Axes) -> Caption:
    """The proof of Theorem 4, in five stages."""
    game = two_wrecks()
    stages = proof_stages(game, game.cyclic_policy())
    areas = [round(area(dives), 9) for dives in stages]
    for step, (ax, dives) in enumerate(zip(axes, stages)):
        sign = "area" if not step else "=" if areas[step] == areas[step - 1] else "rises to"
        draw_areas(ax, f"{STEPS[step]}\n{sign} {number(areas[step])}", dives, 0.64, 275, height="")
        ax.set_xlabel("")
        ax.spines["left"].set_visible(False)
        marks.ticks(ax.yaxis, [])
        outline(ax, stages[step - 1] if step in (1, 4) else [])
    return Caption(
        "The proof: level, raise, put the tallest first, and undo the levelling",
        "Area is expected gold at the two ends, and expected cover between. No step lowers it. "
        "Step 3 also makes each best block whole, so step 4 gives the index policy's gold. Here "
        "the Barge (B) and the Galleon (G) began by taking turns.",
    )


@still(WHOLE, height=230)
def whole_blocks(ax: Axes) -> Caption:
    """Corollary 1."""
    choices, game = indices_by_round(ax), examples.salvage()
    # On this path a wreck's state is its local time, as far as its blocks are concerned.
    starts = [index_times(b, [0, 1, 2, 3] if len(b) == 4 else [0, 1, 3, 3]) for b in game.bandits]
    blocks = [
        (i, max(t for t in starts[i] if t <= choices[:s].count(i))) for s, i in enumerate(choices)
    ]
    for _, run in groupby(range(len(choices)), blocks.__getitem__):
        rounds = list(run)
        x = np.repeat([rounds[0] - 0.42, rounds[-1] + 0.42], 2)
        ax.plot(x, [-2.55, -2.8, -2.8, -2.55], color="black")
    marks.write(ax, -0.6, -2.8, "best\nblocks", ha="right", size=13)
    return Caption(
        "Take the largest index in every round, and you play whole best blocks",
        "Each column holds the three indices, and the solid tile is the largest. Inside a best "
        "block that index is above its starting level, and the others are frozen. So it leads.",
    )


@still(HALF, HALF)
def tie_trap(left: Axes, right: Axes) -> Caption:
    """Two policies that are both greedy on Y."""
    twins = Game([examples.wreck([0, 12, 0], [0.5, 0.5, 1], name) for name in ("First", "Second")])
    for ax, name, order in ((left, "Index policy", [0, 0, 1, 1]), (right, "Taking turns", [0, 1])):
        dives = in_turn(twins, order)[:4]
        draw_areas(ax, f"{name}: gold {short(area(dives))}", dives, 1.2, 29)
        level_line(ax, width(dives), dives[0].cover, f"Y = {short(dives[0].cover)}")
    return Caption(
        "Tallest first is not enough: the same cover, but not the same gold",
        "The first twin (F) and the second (S) each have the hauls 0 and 12, at h = ½. Both "
        "policies collect the cover under the line. But taking turns breaks a best block, and "
        "narrows the first 12.",
    )


def cover_law(bandit: Bandit) -> list[Rectangle]:
    """The covers that a wreck may pay when it is played alone, each as wide as its chance."""
    steps = zip(*gold_and_cover(bandit)[1])
    return [Rectangle(str(bandit.name), chance, cover) for cover, chance in steps if cover][::-1]


def tallest_first(steps: list[Rectangle]) -> list[Rectangle]:
    """The wrecks' covers in one staircase, each as wide as its chance of being the largest."""
    merged, left_over = [], {step.name: 1.0 for step in steps}
    for step in sorted(steps, key=lambda step: -step.height):
        others = np.prod([chance for name, chance in left_over.items() if name != step.name])
        merged.append(step._replace(width=step.width * float(others)))
        left_over[step.name] -= step.width
    return merged


@still(HALF, HALF)
def largest_cover(left: Axes, right: Axes) -> Caption:
    """The optimal value is the mean of the largest cover."""
    laws = list(map(cover_law, examples.salvage().bandits))
    left.set(
        title="Each wreck alone",
        xlabel="chance of paying it",
        ylabel="cover",
        xlim=(0, 0.8),
        ylim=(0, 88),
    )
    left.locator_params(nbins=4)
    left.grid(False)
    for law, dashes in zip(laws, ("--", ":", "-")):
        left.plot(*skyline(law), dashes, color=marks.look(law[0].name)["color"], label=law[0].name)
        told = ", ".join(f"{short(step.height)} with chance {short(step.width)}" for step in law)
        marks.describe(left, f"{law[0].name}: {told}.")
    left.legend(loc="upper right", borderaxespad=0, borderpad=0, handlelength=1, handletextpad=0.4)

    merged = tallest_first([step for law in laws for step in law])
    title = f"Tallest first: area {number(area(merged))}"
    draw_areas(right, title, merged, 0.8, 88, height="cover")
    right.set_xlabel("width: chance of being the largest")
    return Caption(
        "The optimal value is the area of the three staircases, merged",
        "Play each wreck alone until it halts. Going tallest first collects the largest of the "
        "three covers. So the Clipper's 35 counts only if neither the Galleon nor the Barge pays "
        "more: its width is 0.28 × 0.512 × 0.9.",
    )
