"""The checker's two questions about a scheme, answered without listing its pairs."""

from collections import Counter
from collections.abc import Collection, Iterator
from typing import TypeAlias

from karzanov.verifier._instance import Instance
from karzanov.verifier._labels import Label


class ListedPairs:
    """A scheme given by its pairs."""

    def __init__(self, pairs: Collection[tuple[Label, Label]]) -> None:
        self._partners: dict[Label, dict[Label, None]] = {}
        for s, t in pairs:
            self._partners.setdefault(s, {})[t] = None
            self._partners.setdefault(t, {})[s] = None

    def allows(self, s: Label, t: Label) -> bool:
        return t in self._partners.get(s, ())

    def partnered(self, nodes: Collection[Label]) -> Iterator[Label]:
        """Those of `nodes`, a set or dict, that have a partner among `nodes`."""
        for s in nodes:
            fewer, more = sorted((self._partners.get(s, ()), nodes), key=len)
            if any(t in more for t in fewer):
                yield s


class AllButGroups:
    """A scheme of every pair of terminals that share no group."""

    def __init__(self, terminals: Collection[Label], groups: Collection[Collection[Label]]) -> None:
        groups_of: dict[Label, list[int]] = {terminal: [] for terminal in terminals}
        for index, group in enumerate(groups):
            for terminal in group:
                groups_of[terminal].append(index)
        self._groups_of = {terminal: frozenset(own) for terminal, own in groups_of.items()}

    def allows(self, s: Label, t: Label) -> bool:
        groups_of = self._groups_of
        return s != t and s in groups_of and t in groups_of and not groups_of[s] & groups_of[t]

    def partnered(self, nodes: Collection[Label]) -> Iterator[Label]:
        """Those of `nodes`, a set or dict, that have a partner among `nodes`."""
        terminals = [node for node in nodes if node in self._groups_of]
        sizes = Counter(group for s in terminals for group in self._groups_of[s])
        kinds = {self._groups_of[s] for s in terminals}

        def has_partner(own: frozenset[int]) -> bool:
            if not own:
                return len(terminals) > 1
            if any(sizes[group] == len(terminals) for group in own):
                return False  # One group holds them all: the usual case for a family's set.
            if sum(sizes[group] for group in own) < len(terminals):
                return True  # Its groups are too small to hold them all.
            return any(own.isdisjoint(other) for other in kinds)

        answer = {own: has_partner(own) for own in kinds}
        return (s for s in terminals if answer[self._groups_of[s]])


Scheme: TypeAlias = ListedPairs | AllButGroups


def scheme_of(instance: Instance) -> Scheme:
    if instance.pairs is not None:
        return ListedPairs(instance.pairs)
    return AllButGroups(instance.terminals, instance.groups)
