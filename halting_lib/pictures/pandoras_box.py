"""Lesson 11's pictures."""

from matplotlib.axes import Axes

from .. import Bandit, indices
from ..live.still import Caption, still
from ..plots import marks
from ..plots.dives import level_line
from ..rectangles import Rectangle, area
from .optimal_policy import tallest_first
from .shapes import HALF, WHOLE, canvas, draw_areas, short, states

# Each box's fee, and its prizes with their chances, from the largest down.
BOXES = {"Steady": (15, {100: 0.5, 55: 0.5}), "Long shot": (20, {240: 0.2, 0: 0.8})}
COLORS = {"Steady": "C0", "Long shot": "C1", "repair": "C0", "paint": "C1"}  # as in the panels


def reservation(name: str) -> float:
    fee, prizes = BOXES[name]
    moves = [[0, *prizes.values()], [0, 1, 0], [0, 0, 1]]
    return round(indices(Bandit(moves, [-fee, *prizes], [0, 1, 1]), "CCP")[0], 9)


@still(WHOLE, height=250)
def box_as_bandit(ax: Axes) -> Caption:
    """The Long shot, as a chain."""
    fee, prizes = BOXES["Long shot"]
    texts = [["shut", f"open it: −{fee}", "h = 0"]]
    texts += [[f"shows {prize}", f"take it: {prize}", "h = 1"] for prize in prizes]
    links = [[0, *prizes.values()], [0, 0, 0], [0, 0, 0]]
    states(ax, texts, links, [(0.2, 0.5), (0.8, 0.77), (0.8, 0.23)], COLORS["Long shot"], [1, 0, 0])
    return Caption(
        "Opening a box is safe, and taking its prize is the halt",
        "The Long shot as a bandit. After opening it you may turn to another box, and it waits.",
    )


@still(HALF, HALF)
def fee_as_area(left: Axes, right: Axes) -> Caption:
    """The reservation value."""
    for ax, (name, (fee, prizes)) in zip((left, right), BOXES.items()):
        price, (top, chance) = reservation(name), next(iter(prizes.items()))
        dives = [Rectangle(name, chance, prize) for prize, chance in prizes.items()]
        title = f"{name}: the fee is {fee}"
        draw_areas(ax, title, dives, 1.4, 280, [0, 1], height="prize", colors=COLORS)
        ax.set_xlabel("width: the prize's chance")
        marks.boxes(ax, chance / 2, (top + price) / 2, chance, top - price, COLORS[name], 0.6)
        words = f"{chance} × {short(top - price)} = {short(chance * (top - price))}"
        marks.write(ax, 0.03, top, words, (0, 11), ha="left")
        level_line(ax, 1, price, f"λ = {short(price)}")
    return Caption(
        "Lower the line until the area above it pays the fee",
        "Each rectangle is a prize that the box may hold. The line's height λ is then the box's "
        "index, which is called its reservation value.",
    )


@still(WHOLE)
def capped_prizes(ax: Axes) -> Caption:
    """Pandora's value is the mean of the largest cover."""
    capped = [
        Rectangle(name, chance, min(prize, reservation(name)))
        for name, (_, prizes) in BOXES.items()
        for prize, chance in prizes.items()
    ]
    steps = [step for step in tallest_first(capped) if step.width]
    draw_areas(ax, f"Area {short(area(steps))}", steps, 1.01, 165, height="cover", colors=COLORS)
    ax.set_xlabel("width: chance of being the largest")
    return Caption(
        "By her rule, Pandora expects the larger of the two covers",
        "The Long shot (L) has the cover 140 if it is full, with chance 0.2. Otherwise Steady (S) "
        "has the larger cover: 70 if its prize is 100, and else 55. Each of those has the chance "
        "0.8 × 0.5.",
    )


@still(HALF, HALF, height=160)
def two_jobs(left: Axes, right: Axes) -> Caption:
    """Two jobs, in both orders."""
    sizes = {"repair": 2, "paint": 6}
    for ax, order in ((left, list(sizes)), (right, list(sizes)[::-1])):
        first, both = sizes[order[0]], sum(sizes.values())
        canvas(
            ax, (-0.4, both + 0.4), (-1.3, 0.6), f"Total wait: {first} + {both} = {first + both}"
        )
        for name, end in zip(order, (first, both)):
            color, size = COLORS[name], sizes[name]
            marks.tiles(ax, end - size / 2, 0, [name], color, size=(size - 0.05, 0.8))
            marks.write(ax, end, -0.75, f"▲\n{end}")
            marks.describe(ax, f"The {name} is done at hour {end}.")
    return Caption(
        "The order decides only when the first job is done",
        "A repair of 2 hours, and a paint job of 6. Each customer waits until their own ▲. "
        "The later one comes at hour 8 in either order.",
    )
