"""One fastening with everything that is stated about it, and the Case that follows once its concrete is measured."""

import math
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

from pydantic import ValidationError

from anchorbim.records.acceptance import Acceptance
from anchorbim.records.base import describe
from anchorbim.records.case import DEFAULT_METHOD, Case, Load, Neighbour, ProductChoice
from anchorbim.records.findings import Finding, Severity
from anchorbim.records.strength import is_stronger
from anchorbim.records.survey import DetectedFastening, HostConcrete, Joints, SourcedValue
from anchorbim.resolve.answers import answered
from anchorbim.resolve.gap import packed_if_it_tips
from anchorbim.resolve.inputs import ModelInputs
from anchorbim.resolve.plate import plate_findings
from anchorbim.resolve.precedence import Precedence
from anchorbim.resolve.settings import FROM_THE_MODEL
from anchorbim.resolve.shear_transfer import shear_findings, shear_values
from anchorbim.resolve.stated import stated_concrete

if TYPE_CHECKING:
    from anchorbim.ifc.building import Building
    from anchorbim.resolve.bars.measuring import ModelledBars

MEASURED = "model: measured"
DEFAULT = "default"
_FLOOR_COSINE = math.cos(math.radians(30))  # a ramp is a floor; grout does not stay on anything steeper
_CONTACT = 0.5  # mm; a smaller gap is the rounding of an export
_GROUT_ON_A_FLOOR = SourcedValue(True, "assumed: a gap on a floor")
_CONCRETE_STATES = (
    "dense_reinforcement",
    "splitting_reinforcement",
    "supplementary_reinforcement",
    "edge_reinforcement",
)


@dataclass(frozen=True)
class ResolvedFastening:
    """`case` is None if a measurement or the concrete class is missing. Without a product, it has none either."""

    found: DetectedFastening
    precedence: Precedence
    inputs: ModelInputs
    joints: Joints = "edge"
    product: ProductChoice | None = None
    loads: tuple[Load, ...] = ()
    excluded: str | None = None  # the reason
    accepted: tuple[Acceptance, ...] = ()
    product_findings: tuple[Finding, ...] = ()
    findings: tuple[Finding, ...] = ()  # these hold for any product and either reading of the joints
    sources: dict[str, str] = field(default_factory=dict)
    type: str | None = None  # set once all fastenings have their products
    beyond_joint: tuple[Neighbour, ...] = ()  # further neighbours, if a joint that counts as an edge is none
    # `measure` sets the rest.
    member: HostConcrete | None = None
    case: Case | None = None
    case_findings: tuple[Finding, ...] = ()
    case_sources: dict[str, str] = field(default_factory=dict)
    bars: "ModelledBars | None" = None  # where `reinforcement` is taken from the model


def measure(resolved: ResolvedFastening, building: "Building") -> ResolvedFastening:
    """Measure the concrete for `resolved.product` and `resolved.joints`, and build the case. Neighbours are kept."""
    found = resolved.found
    depth = max(found.embedded_length or 0, (resolved.product and resolved.product.h_ef) or 0)
    member = building.member(found, depth, resolved.joints) if found.hosts else stated_concrete(found)
    draft = _Draft(resolved, answered(member.findings, found, resolved.precedence, member.strength) if member else [])
    case = draft.case(member)
    measured = replace(
        resolved, member=member, case=case, case_findings=tuple(draft.findings), case_sources=draft.sources, bars=None
    )
    stated = resolved.precedence.get("reinforcement")
    return (
        with_modelled_bars(measured, building, stated.source) if stated and stated.value == FROM_THE_MODEL else measured
    )


def with_modelled_bars(resolved: ResolvedFastening, building: "Building", source: str) -> ResolvedFastening:
    """With the model's bars in its case. Without a product, they are measured for the embedded length."""
    from anchorbim.resolve.bars.findings import bar_finding
    from anchorbim.resolve.bars.measuring import modelled_bars

    found, case = resolved.found, resolved.case
    if case is None:
        return resolved
    if case.method != DEFAULT_METHOD:
        message = f"The model's bars are measured only by the rules of {DEFAULT_METHOD}. State them for {case.method}."
        finding = Finding(code="reinforcement-not-counted", severity="warning", message=message)
        return replace(resolved, case_findings=(*resolved.case_findings, finding))
    h_ef = (resolved.product and resolved.product.h_ef) or found.embedded_length or 0
    bars = modelled_bars(case, found, h_ef, building)
    return replace(
        resolved,
        case=case.model_copy(update={"reinforcement": bars.reinforcement}),
        case_findings=(*resolved.case_findings, bar_finding(bars, building.has_bars)),
        case_sources=resolved.case_sources | {"reinforcement": f"{MEASURED}, as asked for by {source}"},
        bars=bars,
    )


def _as_stated(source: str) -> str:
    return f"{source}: stated, not measured"


@dataclass
class _Draft:
    """Builds a case from the values that are stated or measured. Verification lists the others as assumptions."""

    resolved: ResolvedFastening
    findings: list[Finding]
    sources: dict[str, str] = field(default_factory=dict)

    def case(self, member: HostConcrete | None) -> Case | None:
        resolved, found = self.resolved, self.resolved.found
        if member is None or not found.anchors:
            if not any(finding.severity == "unchecked" for finding in found.findings):
                self._note("no-concrete", "unchecked", "The concrete around the anchors could not be measured.")
            return None
        concrete = self._concrete(member)
        if concrete is None:
            return None
        self.sources["anchors"] = _as_stated(found.anchors_source) if found.anchors_source else MEASURED
        if found.attachment:
            self.sources["attachment"] = _as_stated(found.attachment_source) if found.attachment_source else MEASURED
        self.findings += plate_findings(found, resolved.precedence)
        fields = {
            "id": found.id,
            "product": resolved.product,
            "anchors": found.anchors,
            "plate": self._plate(),
            "attachment": found.attachment,
            "concrete": concrete,
            **self._reinforcement(),
            **self._shear_transfer(),
            "loads": resolved.loads,
            "seismic": self._key_by_key("seismic"),
            "fire": self._key_by_key("fire"),
            "factors": self._factors(),
            "neighbours": resolved.case.neighbours if resolved.case else None,
            "accepted": resolved.accepted,
            **self._take("", "method", resolved.precedence.get("method")),
        }
        try:
            case = Case.model_validate({key: value for key, value in fields.items() if value})
        except ValidationError as error:
            self._note("invalid-case", "unchecked", f"The model gives no usable case: {describe(error)}")
            return None
        return self._standing(case)

    def _standing(self, case: Case) -> Case:
        assumed_free = [finding for finding in self.findings if finding.code == "assumed-stand-off"]
        if not (assumed_free and (packed := packed_if_it_tips(case))):
            return case
        case, self.findings[self.findings.index(assumed_free[0])] = packed
        self.sources["plate.grouted"] = "assumed: the plate cannot stand free"
        return case

    def _concrete(self, member: HostConcrete) -> dict[str, Any] | None:
        precedence, inputs = self.resolved.precedence, self.resolved.inputs.values
        modelled = member.strength or self.resolved.found.strength
        strength = precedence.get("concrete", inputs.get("ConcreteStrength"), modelled)
        if strength is None:
            self._note("no-strength", "unchecked", "No concrete class: give --concrete, or `concrete` in the settings.")
            return None
        if modelled and is_stronger(strength.value, str(modelled.value)):
            message = f"{strength.value} ({strength.source}) is used, above the {modelled.value} of {modelled.source}."
            self._note("strength-raised", "warning", message)
        concrete = {
            **self._take("concrete.", "strength", strength),
            **self._extent(member),
            **self._take("concrete.", "cracked", precedence.get("cracked", inputs.get("Cracked"))),
        }
        for key in _CONCRETE_STATES:
            concrete |= self._take("concrete.", key, precedence.get(key))
        return concrete

    def _extent(self, member: HostConcrete) -> dict[str, Any]:
        if host := self.resolved.found.host:
            self.sources |= dict.fromkeys(("concrete.thickness", "concrete.edges"), _as_stated(host.source))
            return {"thickness": host.thickness, "edges": host.edges}
        face = member.face
        return self._measured(
            "concrete.",
            thickness=member.thickness,
            thickness_under_cone=member.thickness_under_cone,
            thin_spot=member.thin_spot,
            outline=face.outline,
            openings=face.openings,
            surface=[piece.model_dump() for piece in member.surface] or None,
        )

    def _reinforcement(self) -> dict[str, Any]:
        stated = self.resolved.precedence.get("reinforcement")
        has_bars = stated and stated.value != FROM_THE_MODEL and (stated.value.tension or stated.value.shear)
        return self._take("", "reinforcement", stated) if has_bars else {}

    def _shear_transfer(self) -> dict[str, Any]:
        found, precedence = self.resolved.found, self.resolved.precedence
        self.findings += shear_findings(found, precedence)
        stated = shear_values(found, precedence)
        self.sources |= {key: each.source for key, each in stated.items()}
        return {key: each.value for key, each in stated.items()}

    def _plate(self) -> dict[str, Any] | None:
        found, precedence = self.resolved.found, self.resolved.precedence
        if found.plate is None:
            return None
        welded = SourcedValue(False, "model: anchors welded to the plate") if found.welded else None
        return {
            **self._measured(
                "plate.",
                outline=found.plate.outline,
                openings=found.plate.openings,
                thickness=found.plate_thickness,
                hole_diameter=found.hole_diameter,
                embedded=found.plate_embedded,
            ),
            **(self._take("plate.", "thickness", stated) if (stated := precedence.ruled("plate_thickness")) else {}),
            **(self._take("plate.", "stand_off", self._sourced_gap()) if self._gap is not None else {}),
            **self._take("plate.", "grouted", grout := self._grout()),
            "grout_assumed": grout is _GROUT_ON_A_FLOOR,
            **self._take("plate.", "restrained", precedence.get("restrained")),
            **self._take("plate.", "hole_clearance", precedence.get("hole_clearance", welded)),
            **self._take("plate.", "model", precedence.get("plate_model")),
            **self._take("plate.", "steel", precedence.get("plate_steel", found.steel)),
            **self._springs(),
        }

    def _springs(self) -> dict[str, Any]:
        stated = {key: each for key in ("anchor_stiffness", "bedding") if (each := self.resolved.precedence.get(key))}
        self.sources |= {f"plate.{key}": each.source for key, each in stated.items()}
        return {key: each.value for key, each in stated.items()}

    @property
    def _gap(self) -> float | None:
        gap = self.resolved.found.stand_off
        return 0.0 if gap and gap < _CONTACT else gap

    def _sourced_gap(self) -> SourcedValue:
        host = self.resolved.found.host
        if host and host.states_gap:
            return SourcedValue(self._gap, _as_stated(host.source))
        return SourcedValue(
            self._gap, "assumed: the plate lies on the stated host" if host and not self._gap else MEASURED
        )

    def _grout(self) -> SourcedValue | None:
        found = self.resolved.found
        if not self._gap:
            return None
        modelled = SourcedValue(True, "model: grout in the gap") if found.grout_modelled else None
        soft = SourcedValue(False, "model: something other than grout in the gap") if found.soft_gap else None
        if stated := self.resolved.precedence.get("grouted", modelled, soft):
            return stated
        gap = f"The gap of {found.stand_off:.3g} mm"
        if found.frame and found.frame.axes[2][2] >= _FLOOR_COSINE:
            self._note("assumed-grout", "info", f"{gap} is taken as grouted, as the plate stands on a floor.")
            return _GROUT_ON_A_FLOOR
        self._note("assumed-stand-off", "info", f"{gap} is taken as free, as the plate does not stand on a floor.")
        return SourcedValue(False, "assumed: a gap off the floor")

    def _factors(self) -> dict[str, Any]:
        factors = self._key_by_key("factors")
        self.sources.setdefault("factors.annex", DEFAULT)
        return factors

    def _key_by_key(self, table: str) -> dict[str, Any]:
        """A rule that states one key of a table leaves the others to the defaults."""
        precedence = self.resolved.precedence
        values: dict[str, Any] = {}
        for layer in reversed((*precedence.rules, *precedence.fallbacks)):
            if stated := layer.get(table):
                for key, value in stated.value.model_dump(exclude_unset=True).items():
                    values |= self._take(f"{table}.", key, SourcedValue(value, stated.source))
        return values

    def _take(self, prefix: str, key: str, stated: SourcedValue | None) -> dict[str, Any]:
        self.sources[prefix + key] = stated.source if stated else DEFAULT
        return {key: stated.value} if stated else {}

    def _measured(self, prefix: str, **values: Any) -> dict[str, Any]:
        known = {key: value for key, value in values.items() if value is not None}
        self.sources |= dict.fromkeys((prefix + key for key in known), MEASURED)
        return known

    def _note(self, code: str, severity: Severity, message: str) -> None:
        self.findings.append(Finding(code=code, severity=severity, message=message))
