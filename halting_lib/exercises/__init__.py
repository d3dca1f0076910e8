"""Checks for the lessons' exercises: `check("3.1", answer)`.

Spoilers: each lesson's module here computes the right answers.
"""

from collections.abc import Callable
from typing import Any

from . import (
    applications,
    block_values,
    equivalent_y_processes,
    example_1,
    gittins_recovery,
    greedy_theorem,
    optimal_policy,
    pandoras_box,
    payout_schemes,
    reading_the_paper,
    solo_payout_index,
    where_the_index_fails,
)
from .marking import PROOF, Feedback, mark
from .own import DEFINED, define_function, define_number

__all__ = ["Feedback", "check", "define_function", "define_number"]

EXERCISES: dict[str, Callable[[Any], Feedback]] = {
    **example_1.EXERCISES,
    **greedy_theorem.EXERCISES,
    **block_values.EXERCISES,
    **solo_payout_index.EXERCISES,
    **equivalent_y_processes.EXERCISES,
    **optimal_policy.EXERCISES,
    **payout_schemes.EXERCISES,
    **gittins_recovery.EXERCISES,
    **applications.EXERCISES,
    **pandoras_box.EXERCISES,
    **where_the_index_fails.EXERCISES,
    **reading_the_paper.EXERCISES,
}

# The "Show that" exercises.
PROOFS = [
    *["2.4", "2.5", "2.6"],
    *["3.4", "3.5", "3.6"],
    *["4.4", "4.5", "4.6"],
    *["5.4", "5.5"],
    *["6.4", "6.5", "6.6"],
    *["7.4", "7.5", "7.6"],
    *["8.4", "8.5", "8.6"],
    *["11.4"],
    *["12.4"],
    *["13.4"],
]


def check(exercise: str, answer: Any = ...) -> Feedback:
    """Mark your answer to one of the lessons' exercises.

    Args:
        exercise: its number, as text, such as "3.1".
        answer: what the exercise asks for. A number must be right to three significant figures,
            and may be text such as "48.6%" or "75/2". A list may be a tuple, an array or a
            generator. A function must be right to 1e-6 on every case tried.

    Returns:
        A `Feedback`, whose message says what to look at if the answer is wrong. An answer that
        cannot be read is "not attempted", and the message says so.

    >>> from halting_lib.exercises import check
    >>> check("3.1", ...).status
    'not attempted'

    Lessons 01 to 09 and 11 to 13 end with their exercises.
    """
    known = EXERCISES | DEFINED
    if str(exercise) in known:
        return mark(known[str(exercise)], answer)
    if str(exercise) in PROOFS:
        return PROOF
    raise ValueError(
        f"exercise {exercise!r} is unknown. If this lesson defines it, run the cells above first. "
        f"Otherwise use one of {', '.join(known)}."
    )
