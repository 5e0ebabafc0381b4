"""The order of precedence: rules from the last to the first, then the model, then options, then defaults."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache

from anchorbim.records.findings import Finding
from anchorbim.records.survey import DetectedFastening, SourcedValue
from anchorbim.resolve.settings import Match, Rule, Settings, Values
from anchorbim.support.lazy import cached_property

_OPTIONS = {"plate_model": "plate"}  # where an option is not named as its setting


@dataclass(frozen=True)
class Layer:
    """The values of one rule, of the options or of the defaults. `{key}` in `origin` stands for an option's name."""

    values: Values
    origin: str

    @cached_property
    def stated(self) -> dict[str, SourcedValue]:
        return {
            key: SourcedValue(value, self.origin.format(key=_OPTIONS.get(key, key)))
            for key, value in vars(self.values).items()
            if value is not None
        }

    def get(self, key: str) -> SourcedValue | None:
        return self.stated.get(key)

    @cached_property
    def key(self) -> str:
        """Equal for layers that state the same. Records that compare equal may differ in which keys are given."""
        return self.origin + repr(self.values.model_dump(exclude_unset=True, exclude={"match", "accepted"}))


@dataclass(frozen=True)
class Precedence:
    """What applies to one fastening, the strongest first. The model ranks between the two groups."""

    rules: tuple[Layer, ...]
    fallbacks: tuple[Layer, ...]

    def get(self, key: str, *from_model: SourcedValue | None) -> SourcedValue | None:
        if from_model and key not in self._ruled and (modelled := next(filter(None, from_model), None)):
            return modelled
        return self._stated.get(key)

    def ruled(self, key: str) -> SourcedValue | None:
        return self._ruled.get(key)

    @cached_property
    def _ruled(self) -> dict[str, SourcedValue]:
        return _strongest(self.rules)

    @cached_property
    def _stated(self) -> dict[str, SourcedValue]:
        return _strongest((*self.rules, *self.fallbacks))

    @cached_property
    def key(self) -> list[str]:
        return [layer.key for layer in (*self.rules, *self.fallbacks)]


class Matches:
    """What each rule selects among the fastenings of a building. It is worked out once for each `match`."""

    def __init__(self, fastenings: Sequence[DetectedFastening]) -> None:
        self._fastenings = fastenings
        self.selected, self._idle = cache(self._selected), cache(self._idle_entries)

    def precedences(self, settings: Settings, options: Values) -> list[Precedence]:
        """One for each fastening. Those with the same rules share it."""
        rules, fallbacks = list(_rules(settings)), _fallbacks(settings, options)
        numbers: dict[str, list[int]] = {found.id: [] for found in self._fastenings}
        for number, (_, rule) in enumerate(rules):
            for name in self.selected(rule.match):
                numbers[name].append(number)

        @cache
        def with_rules(*chosen: int) -> Precedence:
            return Precedence(tuple(rules[number][0] for number in reversed(chosen)), fallbacks)

        return [with_rules(*numbers[found.id]) for found in self._fastenings]

    def idle_rules(self, settings: Settings) -> list[Finding]:
        """Those that match no plate. A mistyped pattern leaves plates with the wrong values, so it is a `review`."""
        return [
            Finding(
                code="rule-matches-nothing",
                severity="review",
                message=f"Rule {number} of the settings matches no fastening with {idle}; correct or remove that.",
            )
            for number, rule in settings.stating_rules
            for idle in self._idle(rule.match)
        ]

    def _selected(self, match: Match) -> frozenset[str]:
        return frozenset(found.id for found in self._fastenings if match.fits(found))

    def _idle_entries(self, match: Match) -> list[str]:
        return match.idle(self._fastenings)


def _strongest(layers: Sequence[Layer]) -> dict[str, SourcedValue]:
    return {key: value for layer in reversed(layers) for key, value in layer.stated.items()}


def precedence_for(found: DetectedFastening, settings: Settings, options: Values) -> Precedence:
    return Matches([found]).precedences(settings, options)[0]


def all_layers(settings: Settings, options: Values) -> list[Layer]:
    return [*(layer for layer, _ in _rules(settings)), *_fallbacks(settings, options)]


def _rules(settings: Settings) -> Iterator[tuple[Layer, Rule]]:
    return ((Layer(rule, f"settings, rule {number}"), rule) for number, rule in settings.stating_rules)


def _fallbacks(settings: Settings, options: Values) -> tuple[Layer, ...]:
    return Layer(options, "option --{key}"), Layer(settings.defaults, "settings, defaults")
