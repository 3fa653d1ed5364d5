"""Labels for the seeded generator. All of them can be written as JSON."""

from string import ascii_lowercase

from karzanov.strategies._dice import Dice

AWKWARD_LABELS: tuple[int | str, ...] = (
    *(1, "1", 0, "0", -1, -2, "01", "1.0", 2**40),  # Alike as text, as numbers, or in their hash.
    *("source", "sink", "s", "t", "null", "__proto__"),  # A solver may have its own use for these.
    *("", " ", "a", "A", "a b", "a,b", "a-b", 'say "a"', "back\\slash", "two\nlines", "<b>"),
    *("Zürich", "Zu\u0308rich", "東京", "🚆"),
)


def labels_for(dice: Dice, style: str, n: int) -> list[int | str]:
    """n different labels, in the order in which an instance lists its nodes."""
    if style == "numbers":
        return list(range(n))
    if style == "sparse-numbers":
        start, step = dice.pick((1, -n, 1000)), dice.pick((1, 7, 1009))
        return dice.shuffled(range(start, start + n * step, step))
    if style == "words":
        return [*ascii_lowercase[:n], *(f"n{node}" for node in range(len(ascii_lowercase), n))]
    # The look-alikes do harm only together, so half of the time they all come first.
    chosen = list(AWKWARD_LABELS) if dice.chance(50) else dice.shuffled(AWKWARD_LABELS)
    return [*chosen[:n], *(f"node {node}" for node in range(len(chosen), n))]
