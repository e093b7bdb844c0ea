"""From a question about a set to its findings: terms first, then a guess, then the proof."""

from __future__ import annotations

import random
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing, contextmanager, nullcontext, suppress
from dataclasses import replace
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

from permgf.planning import tuning
from permgf.planning.analysis import Analysis
from permgf.planning.findings import Finding, Findings, Simples, Status
from permgf.planning.lengths import Lengths
from permgf.planning.plans import Source, Table
from permgf.planning.scheduler import run_until
from permgf.runtime.errors import LimitReached, OutsideMethod
from permgf.runtime.limits import Limits, budget, current
from permgf.sets import bounds
from permgf.sets.definitions import holds
from permgf.sets.expressions import claims
from permgf.sets.statistics import Statistic

if TYPE_CHECKING:
    from permgf.algebra.generating_function import GeneratingFunction

T = TypeVar("T")


class Sampling(NamedTuple):
    length: int
    number: int
    seed: int


class Question(NamedTuple):
    """What is asked. `parts` are names of the fields of `Findings`, beside the proof itself.

    Without a system, terms are counted to the length `direct`, or with None for as long as is
    quick. If it `is_patient`, a search gets its whole effort. Each part has `part_time` seconds.
    """

    n: int = 12
    with_empty: bool = False
    parts: frozenset[str] = frozenset({"simples", "terms", "guess", "growth", "formula"})
    by: Statistic | None = None
    direct: int | None = None
    is_patient: bool = False
    part_time: float | None = None
    sampling: Sampling | None = None


def _status(is_proved: bool) -> Status:
    return "proved" if is_proved else "assumed"


class _Inquiry:
    def __init__(self, analysis: Analysis, question: Question, show: Callable[[Findings], None]):
        self.analysis, self.question, self._show = analysis, question, show
        self.started = time.monotonic()
        self.empty = [int(holds(analysis.expression, ()))] * question.with_empty
        statistic = question.by.name if question.by else None
        assumed = claims(analysis.expression)
        self.found = Findings(
            str(analysis.expression), 1 - len(self.empty), statistic, assumptions=assumed
        )
        self.exact: Status = "assumed" if assumed else "exact"

    def add(self, **parts: Any) -> None:
        self.found = self.found._replace(**parts)
        self._show(self.found)

    def wants(self, part: str) -> bool:
        return part in self.question.parts

    def left_until(self, seconds: float) -> float:
        return self.started + seconds - time.monotonic()

    @contextmanager
    def part(self, name: str) -> Iterator[None]:
        """With a time for each part, a limit costs only that part."""
        seconds, cause = self.question.part_time, None
        if seconds is None:
            yield
            return
        before = self.found.unfinished
        self.add(unfinished={**before, name: "the work was stopped"})
        try:
            cause = f"its time of {seconds:g} s was over"
            with budget(seconds):
                yield
                cause = None
        except LimitReached as error:
            if error.limit in ("time", "memory"):
                raise
            cause = error.cause
        self.add(unfinished={**before, name: cause} if cause else before)

    def within(self, source: Lengths[T], seconds: float | None) -> Finding[Any] | None:
        """As many items as come in this time. A limit that stops them leaves those before it."""
        items: list[T] = []
        with closing(source), nullcontext() if seconds is None else budget(seconds):
            items.extend(source)
        if source.source is None:
            return None
        return Finding(items, self.exact, source.source._replace(rests_on=source.rests_on))

    def verdict(self) -> None:
        expression = self.analysis.expression
        bounding, is_own = bounds.bounding_class(expression), bounds.is_class(expression)
        witness = bounds.witness(bounding)
        is_finite = True if witness is None else False if is_own else None
        name = str(expression if is_own else bounds.as_expression(bounding))
        self.add(simples=Simples(is_finite, name, is_own, witness))

    def simples(self) -> None:
        if (known := self.found.simples) is not None and known.witness is None:
            with nullcontext() if self.question.part_time else budget(tuning.QUICK):
                listed = bounds.simples(bounds.bounding_class(self.analysis.expression))
                self.add(simples=known._replace(listed=listed))

    def terms(self, n: int, seconds: float | None) -> None:
        found = self.within(self.analysis.terms(n, self.empty), seconds)
        if found and len(found.value) >= len(self.found.terms.value if self.found.terms else ()):
            self.add(terms=found)

    def first_terms(self) -> None:
        """Those that come at once, from whichever engine."""
        n, direct = self.question.n, self.question.direct
        if direct is None:
            self.terms(n, max(self.left_until(tuning.FIRST_TERMS), tuning.SLICE))
            if self.found.terms is None:
                self.terms(min(n, tuning.LEAST_HORIZON), None)
            return
        # While a search goes on, some are counted directly, so that a limit leaves something.
        for wait, length in ((tuning.FIRST_TERMS, tuning.LEAST_HORIZON), (tuning.QUICK, direct)):
            until = self.started + wait
            if self.analysis.is_beyond_grammars or not run_until(self.analysis.planning(), until):
                self.terms(min(n, direct, length), None)

    def last_terms(self) -> None:
        """All that were asked for, if a system or a quick engine has them."""
        analysis, n, direct = self.analysis, self.question.n, self.question.direct
        if (function := self.found.function) is not None:
            self.add(terms=Finding(function.value.terms(n), self.exact, function.source))
            return
        planning = analysis.planning()
        has_grammar = planning.is_done and planning.result().grammar is not None
        if has_grammar or analysis.counters.whole.engine.is_polynomial:
            self.terms(n, None)
        else:
            self.terms(
                n if direct is None else min(n, direct), tuning.SLICE if direct is None else None
            )

    def guess(self, seconds: float) -> None:
        from permgf.planning import guesses

        terms, rests_on = guesses.counted_for(self.analysis, seconds)
        if not terms or self.is_proof_in_sight():
            return
        found = guesses.from_terms(self.analysis, terms, rests_on, tuning.SLICE * 10)
        source = (self.found.source or self.analysis.counters.whole.source)._replace(
            rests_on=rests_on
        )
        estimate = found.extrapolation and Finding(found.extrapolation, "estimated", source)
        self.add(guess=Finding(found, "guessed", source), estimate=estimate)

    def is_proof_in_sight(self) -> bool:
        """A system with two kernels takes seconds to solve, so a guess comes before it."""
        from permgf.grammar.equations import is_solvable

        planning = self.analysis.planning()
        grammar = planning.result().grammar if planning.is_done else None
        if grammar is None or self.analysis.series(grammar) is None:
            return False
        return is_solvable(grammar, with_one_kernel=True)

    def search(self) -> None:
        """Raises `OutsideMethod` if it is not worth waiting for."""
        analysis = self.analysis
        if self.question.is_patient or current().effort > Limits().effort or analysis.engine:
            return
        is_factorial = self.found.estimate is not None and self.found.estimate.value.is_factorial
        planning = analysis.planning("solvable")
        if not run_until(planning, self.started + (0 if is_factorial else tuning.PATIENCE)):
            if is_factorial:
                raise OutsideMethod("the terms seem to grow too fast for an algebraic function")
            if not analysis.is_sure_of_a_system:
                raise OutsideMethod(f"the search found no solvable system in {tuning.PATIENCE:g} s")

    def function(self) -> None:
        from permgf.algebra.generating_function import with_empty

        def finding(gf: GeneratingFunction) -> Finding[GeneratingFunction]:
            status = "guessed" if gf.method == "guess" else _status(gf.proved)
            gf = with_empty(gf, self.empty[0]) if self.empty else gf
            return Finding(gf, status, self.analysis.source("solvable"))

        gf = self.analysis.generating_function(lambda guess: self.add(function=finding(guess)))
        self.add(function=finding(gf))

    def recurrence(self) -> None:
        if (function := self.found.function) is not None:
            found, source = function.value.recurrence(), function.source
        else:
            found, source = self.analysis.recurrence()
            found = found.with_empty(self.empty[0]) if self.empty else found
        self.add(recurrence=Finding(found, _status(found.proved), source))

    def proof(self) -> None:
        """A polynomial; or a recurrence; or else the obstacle, and a guess."""
        analysis = self.analysis
        try:
            if analysis.without_a_polynomial() is not None:
                self.recurrence()
                return
            if not analysis.recall():
                if self.wants("guess") and not self.is_proof_in_sight():
                    self.guess(max(self.left_until(tuning.FIRST_GUESS), tuning.SLICE))
                self.search()
            self.function()
        except OutsideMethod as error:
            if self.wants("guess") and self.found.guess is None:
                self.guess(tuning.QUICK)
            self.add(obstacle=error)

    def growth(self) -> None:
        function = self.found.function
        try:
            found, source = self.analysis.asymptotics(30)
        except LimitReached as error:
            if not (function and function.value.polynomial is None and error.limit == "degree"):
                raise
        except OutsideMethod:
            if function is not None:
                raise
        else:
            self.add(growth=Finding(found, _status(found.proved), source))

    def formula(self) -> None:
        if (best := self.found.function or self.found.recurrence) and best.value.term_formula:
            self.add(formula=Finding(best.value.term_formula, best.status, best.source))

    def system(self) -> None:
        planning = self.analysis.planning("solvable")
        if self.found.function or (planning.is_done and planning.result().grammar):
            status, source = _status(not self.found.assumptions), self.analysis.source("solvable")
            self.add(system=Finding(self.analysis.system, status, source))

    def tables(self, n: int, seconds: float | None) -> None:
        from permgf.planning.distributions import distributions

        assert self.question.by is not None
        first: list[Table] = [{(0,): 1} if count else {} for count in self.empty]
        source = distributions(self.analysis, (self.question.by,)).rows(n, first)
        self.add(tables=self.within(source, seconds))

    def weighted(self) -> None:
        from permgf.planning.distributions import distributions

        assert self.question.by is not None
        own = distributions(self.analysis, (self.question.by,))
        gf = own.generating_function
        gf = replace(gf, offset=0, _constant=self.empty[0]) if self.empty else gf
        self.add(weighted=Finding(gf, _status(gf.proved), own.source()))

    def distribution(self) -> None:
        self.tables(self.question.n, tuning.QUICK)
        with suppress(OutsideMethod), budget(tuning.QUICK):
            self.weighted()

    def samples(self) -> None:
        from permgf.planning import members

        assert self.question.sampling is not None
        analysis, (length, number, seed) = self.analysis, self.question.sampling
        system = self.found.system
        if system is None and not members.in_polynomial_time(analysis):
            length = min(
                length, tuning.SHORT_SAMPLES, len(self.found.terms.value) if self.found.terms else 0
            )
            analysis = Analysis(analysis.expression, "prefixes")
        elif system and not members.in_polynomial_time(analysis):
            if (grammar := analysis.plan("members").grammar) is None:
                length = min(length, tuning.SHORT_SAMPLES)
            elif grammar.regions > 1:
                length = min(length, tuning.SAMPLES_WITH_REGIONS)
        drawer, rng = members.drawer(analysis, length), random.Random(seed)
        longest = next((n for n in range(length, 0, -1) if drawer.count(n)), 0)
        drawn = [drawer.draw(longest, rng) for _ in range(number if longest else 0)]
        self.add(samples=Finding(drawn, self.exact, Source(getattr(drawer, "name", "grammar"))))

    def by_a_statistic(self) -> None:
        """The proof is then that of the polynomial in x and t."""
        from permgf.planning.distributions import distributions

        assert self.question.by is not None
        own, n = distributions(self.analysis, (self.question.by,)), self.question.n
        short = min(n, self.question.direct or 0)
        if not run_until(own.planning(), time.monotonic() + tuning.QUICK):
            self.tables(short, None)  # so that a limit leaves something
        is_quick = own.planning().result().grammar or own.counters.whole.engine.is_polynomial
        self.tables(n if is_quick else short, None)
        try:
            self.weighted()
        except OutsideMethod as error:
            self.add(obstacle=error)

    def steps(self) -> Iterable[tuple[str, Callable[[], None]]]:
        """Lazily, since each depends on what those before it found. The slow ones come last."""
        if self.wants("weighted"):
            yield "simples", self.verdict
            yield "distribution", self.by_a_statistic
            return
        first = [("terms", self.first_terms)] * self.wants("terms") + [("simples", self.verdict)]
        yield from reversed(first) if self.question.is_patient else first
        yield "polynomial", self.proof
        if self.wants("terms"):
            yield "terms", self.last_terms
        function = self.found.function
        is_proved = self.found.recurrence or (function and function.status != "guessed")
        later = {
            "simples": (self.wants("simples"), self.simples),
            "system": (self.wants("system"), self.system),
            "samples": (self.question.sampling, self.samples),
            "distribution": (self.wants("tables"), self.distribution),
            "asymptotics": (self.wants("growth") and is_proved, self.growth),
            "formula": (self.wants("formula") and is_proved, self.formula),
            "recurrence": (self.wants("recurrence") and function and is_proved, self.recurrence),
        }
        yield from ((name, step) for name, (is_due, step) in later.items() if is_due)


def inquire(
    analysis: Analysis, question: Question, show: Callable[[Findings], None] = lambda _: None
) -> Findings:
    """`show` gets the whole record whenever it has grown, so a limit loses nothing of it."""
    inquiry = _Inquiry(analysis, question, show)
    with analysis.lock:
        for name, step in inquiry.steps():
            with inquiry.part(name):
                step()
    return inquiry.found
