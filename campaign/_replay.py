"""Running saved cases again. Nothing is changed or deleted."""

from collections.abc import Iterable, Iterator
from typing import Any

import attrs

from karzanov.campaign._corpus import SavedCase
from karzanov.campaign._examiner import Examiner, Trial, as_flaky
from karzanov.campaign._settings import Settings

REPLAY_FORMAT = "karzanov-replay/1"


@attrs.frozen
class Replayed:
    case: SavedCase
    trial: Trial

    @property
    def status(self) -> str:
        """The trial's outcome, told against what the file was saved for."""
        if self.case.was is None:
            return self.trial.outcome
        outcome = self.trial.outcome
        return {"passed": "fixed", "failed": "still-failing"}.get(outcome, outcome)

    def to_dict(self) -> dict[str, Any]:
        failure = self.trial.failure
        return {
            "file": str(self.case.file),
            "status": self.status,
            "was": self.case.was,
            "kind": failure and failure.kind,
            "cause": failure and failure.cause,
            "message": failure.message if failure else self.trial.reason or None,
        }


@attrs.frozen
class Replay:
    """The task of running one saved case."""

    case: SavedCase

    def __call__(self, examiner: Examiner) -> Replayed:
        case = self.case
        if case.was == "flaky":
            trial = examiner.run_until_it_fails(case.instance, case.earlier)
        elif case.was is None:
            trial = examiner.run(case.instance)
        else:
            trial = examiner.run_afresh(case.instance)
        if trial.failure is None:
            return Replayed(case, trial)
        failure = examiner.blame(trial.failure)
        if failure.kind != "own-fault" and case.was == "flaky":
            failure = as_flaky(failure)
        failure = attrs.evolve(
            failure, file=case.file, replay=examiner.settings.replay_command(case.file)
        )
        outcome: Any = "own-fault" if failure.kind == "own-fault" else "failed"
        return Replayed(case, attrs.evolve(trial, outcome=outcome, failure=failure))


def replay(cases: Iterable[SavedCase], settings: Settings) -> Iterator[Replayed]:
    with Examiner(settings) as examiner:
        for case in cases:
            yield Replay(case)(examiner)
