"""One instance through a reduction: both answers, every witness forward, and every witness back."""

import sysconfig
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from copy import deepcopy
from dataclasses import dataclass
from itertools import islice
from numbers import Rational, Real
from pathlib import Path
from typing import Any

import networkx as nx

import paretoexact
from paretoexact.errors import InputError, LimitReached
from paretoexact.files.writing import json_text
from proofs_checks.audits.faults import Fault
from reductions.problem import Problem
from reductions.reduction import Reduction
from reductions.sizes import leaves

FAILURES = {
    "yes-became-no": "a yes became a no",
    "no-became-yes": "a no became a yes",
    "forward-invalid": "the forward witness is invalid",
    "backward-invalid": "the backward witness is invalid",
    "malformed-target": "the target is malformed",
    "size-bound": "the size bound is broken",
    "float": "a float appeared",
    "crash": "the code raised",
    "hang": "the code ran too long",
}
MAX_STEPS = 20_000  # of one search
MAX_WITNESSES = 2_000  # of one instance

_LIBRARIES = (
    sysconfig.get_path("stdlib"),
    sysconfig.get_path("purelib"),
    *(
        f"{Path(paretoexact.__file__).parents[1] / package}/"
        for package in ("paretoexact", "reductions", "proofs_checks")
    ),
    "<",
)


def python_text(value: object) -> str:
    """`repr`, except that a graph shows its vertices and edges instead of its address."""
    if isinstance(value, nx.Graph):
        return f"Graph(vertices={list(value)}, edges={list(value.edges)})"
    if isinstance(value, tuple | list) and any(isinstance(entry, nx.Graph) for entry in value):
        return f"({', '.join(map(python_text, value))})"
    return repr(value)


def shown(value: object, width: int = 300) -> str:
    """A value as JSON if it has that form, cut to a width."""
    try:
        text = "None" if value is None else json_text(value)
    except TypeError:
        text = python_text(value)
    return text if len(text) <= width else text[: width - 1] + "…"


def document(problem: Problem[Any, Any], instance: Any) -> object:
    """An instance in the form that people type: JSON, or Python for a problem without files."""
    if problem.files is None:
        return python_text(instance)
    return {key: value for key, value in problem.files.to_json(instance).items() if key != "format"}


def raised(error: BaseException) -> str:
    """An exception, with the last line of the user's own code that it passed."""
    frames = traceback.extract_tb(error.__traceback__)
    places = [
        f" at {Path(frame.filename).name}, line {frame.lineno}"
        for frame in frames
        if not frame.filename.startswith(_LIBRARIES)
    ]
    text = f": {error}"[:300] if str(error) else ""
    return f"{type(error).__name__}{places[-1] if places else ''}{text}"


def _exact(value: object, origin: str) -> object:
    """What a function returned, with a generator spelled out. It must hold no float."""
    value = tuple(value) if isinstance(value, Iterator) else value
    for leaf in leaves(value):
        if isinstance(leaf, Real) and not isinstance(leaf, Rational):
            raise Fault("float", f"{origin} returned the float {leaf}; note that / gives floats")
    return value


@dataclass
class Examiner:
    """Examines cases, and tells `announce` before each call of code that may be the user's."""

    reduction: Reduction
    announce: Callable[[str], None]
    target: object = None
    """The latest case's target, as a document, once it is known to be well formed."""

    @contextmanager
    def running(self, what: str, invalid: str = "crash") -> Iterator[None]:
        """Name what goes wrong inside. `invalid` is the failure that rejected input stands for."""
        self.announce(what)
        try:
            yield
        except Fault:
            raise
        except InputError as error:
            kind = "float" if "the float " in str(error) else invalid
            raise Fault(kind, f"{what} raised {raised(error)}") from None
        except (Exception, SystemExit) as error:
            raise Fault("crash", f"{what} raised {raised(error)}") from None

    def examine(self, source: Any) -> tuple[str, int]:
        """The kind of the case, and how many witnesses came back. Raises a Fault if it fails.

        The kind is "yes", "no", "count", or "cut short" if a search was too long.
        """
        reduction = self.reduction
        target = self._build(source)
        ours, ours_complete = self._witnesses(reduction.source, source)
        theirs, theirs_complete = self._witnesses(reduction.target, target)
        if ours and not theirs and theirs_complete:
            message = f"the source has the witness {shown(ours[0])}, but the target has none"
            raise Fault("yes-became-no", message)
        if theirs and not ours and ours_complete:
            message = f"the source has no witness, but the target has {shown(theirs[0])}"
            raise Fault("no-became-yes", message)
        if reduction.forward:
            self._carry("forward", source, ours, (reduction.source, reduction.target), target)
        self._carry("backward", source, theirs, (reduction.target, reduction.source), source)
        if not (ours_complete and theirs_complete):
            return "cut short", len(theirs)
        return "count" if reduction.source.counting else "yes" if ours else "no", len(theirs)

    def _build(self, source: Any) -> Any:
        reduction, self.target = self.reduction, None
        # Each map gets a copy, so that code which changes its argument cannot change the question.
        with self.running("instance", invalid="malformed-target"):
            built = _exact(reduction.instance(deepcopy(source)), "instance")
        with self.running(f"the validation of {reduction.target.name}"):
            try:
                target = reduction.target.validate(built)
            except ValueError as error:
                raise Fault(
                    "malformed-target", f"instance returned {shown(built)}: {error}"
                ) from None
            self.target = document(reduction.target, target)
        with self.running("size_bound"):
            before, after = reduction.source.size(source), reduction.target.size(target)
            if after > (bound := reduction.size_bound(before)):
                message = f"the target has size {after}, but size_bound({before}) is {bound}"
                raise Fault("size-bound", message)
        return target

    def _witnesses(self, problem: Problem[Any, Any], instance: Any) -> tuple[list[Any], bool]:
        """The witnesses found, and whether they are all."""
        what, found, steps = f"the search for witnesses of {problem.name}", [], 0

        def step() -> None:
            nonlocal steps
            steps += 1
            if steps > MAX_STEPS:
                raise LimitReached
            if steps % 64 == 0:
                self.announce(what)

        with self.running(what), suppress(LimitReached):
            for witness in islice(problem.witnesses(instance, step), MAX_WITNESSES):
                found.append(witness)
        return found, steps <= MAX_STEPS and len(found) < MAX_WITNESSES

    def _carry(
        self,
        way: str,
        source: Any,
        witnesses: list[Any],
        problems: tuple[Problem[Any, Any], Problem[Any, Any]],
        instance: Any,
    ) -> None:
        """Map witnesses of the first problem, and verify them for this instance of the second."""
        start, end = problems
        with self.running(f"variants of {start.name}"):
            copy = deepcopy(source)
            witnesses = [form for w in witnesses for form in (w, *start.variants(w))]
        for witness in witnesses:
            with self.running(way):
                result = _exact(getattr(self.reduction, way)(copy, witness), way)
            self.announce(f"the verifier of {end.name}")
            try:
                if end.verify(instance, result):
                    continue
                verdict = "rejects"
            except Exception as error:
                verdict = f"cannot read ({raised(error)})"
            message = f"{way} maps {shown(witness)} to {shown(result)}, which {end.name} {verdict}"
            raise Fault(f"{way}-invalid", message)
