"""A live panel's HTML: the browser's own controls, and what assets/live.js must know of them."""

import json
from html import escape
from typing import Any

from ...live.labels import label_of
from ..settings import Setting
from .stops import PageSettings


def controls_html(
    offer: PageSettings, wide: str, phone: str, answer: tuple[str, Setting] | None
) -> str:
    """`wide` and `phone` name its films' files. `answer` is the answer's figure and setting."""
    about: dict[str, Any] = {
        "wide": wide,
        "phone": phone,
        "views": {
            ",".join(str(offer.place(*pair)) for pair in zip(offer.menus, chosen)): offered
            for chosen, offered in offer.views.items()
        },
        "moves": {
            name: [_places(offer, m) for m in by.values()] for name, by in offer.moves.items()
        },
    }
    if answer:
        reached = _reached(offer, answer[1])
        about["answer"] = {
            "figure": answer[0],
            "at": offer.key(reached),
            "places": _places(offer, reached),
            "asked": list(answer[1]),  # the controls that the reader must move
        }
    controls = "".join(_control(offer, name) for name in offer.panel.controls)
    if offer.buttons:
        controls += '<button type="button" class="halting-again">Play again</button>'
    return (
        f'<div class="halting-panel" hidden data-about="{escape(json.dumps(about))}">'
        f'<form autocomplete="off">{controls}<button type="reset">Reset</button></form>'
        '<p class="halting-notice" aria-hidden="true"></p>'
        '<p class="halting-spoken" role="status"></p>'
        '<div class="halting-picture"></div><p class="halting-printed"></p></div>'
    )


def _places(offer: PageSettings, setting: dict[str, Any]) -> dict[str, int | str]:
    return {name: offer.place(name, value) for name, value in setting.items()}


def _reached(offer: PageSettings, setting: Setting) -> dict[str, Any]:
    """Where every control stands, once a reader has moved these from their start."""
    moved = [offer.moves[name][value] for name, value in setting.items() if name in offer.moves]
    return offer.start | {k: v for move in moved for k, v in move.items()} | dict(setting)


def _control(offer: PageSettings, name: str) -> str:
    """One of the browser's own controls, which assets/controls.js makes go from stop to stop."""
    control, start = offer.panel.controls[name], offer.place(name, offer.start[name])
    if name in offer.buttons:
        buttons = "".join(
            f'<button type="button" class="halting-choice" value="{k}" '
            f'style="background: {button.style.button_color}">{escape(button.description)}</button>'
            for k, button in enumerate(control.children)
        )
        return f'<div><input type="hidden" name="{name}">{buttons}</div>'
    if name in offer.menus:
        options = "".join(
            f'<option value="{k}"{" selected" * (k == start)}>{escape(label)}</option>'
            for k, label in enumerate(offer.labels(name))
        )
        field = f'<select name="{name}">{options}</select>'
    else:
        stops = " ".join(label.replace(" ", "\xa0") for label in offer.labels(name))
        at = offer.positions(name)
        field = (
            f'<input type="range" name="{name}" min="{at[0]}" max="{at[-1]}" '
            f'value="{at[int(start)]}" data-positions="{" ".join(map(str, at))}" '
            f'data-stops="{escape(stops)}"><span aria-hidden="true"></span>'
        )
    return f"<label><span>{escape(label_of(control))}</span>{field}</label>"
