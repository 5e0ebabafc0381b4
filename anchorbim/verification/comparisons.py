"""Verifying a fastening a second time, where an assumption or a plugin's method may be what makes it hold."""

from collections.abc import Iterator, Sequence

from anchorbim.codes.en1992_4.edition import EN1992_4
from anchorbim.codes.modes import Evaluated
from anchorbim.codes.situation import Situation
from anchorbim.products.registry import Registry
from anchorbim.records.findings import Finding
from anchorbim.records.product import Product
from anchorbim.records.wording import mode_words
from anchorbim.verification.assessment import Assessment, assess_all, modes_of
from anchorbim.verification.checks import written_out
from anchorbim.verification.known_modes import KnownModes

_WITHOUT_BOND = (
    *("steel_tension", "steel_shear", "friction", "cone", "edge", "shear_key", "shear_key_edge"),
    *("bearing", "plate_bending", "hole_bearing"),
)
_STEEL_RESISTANCES = {"N_Rk_s", "V_Rk_s", "M0_Rk_s"}
_OF_OTHER_SITUATIONS = ("seismic", "fire")  # figures that no static load reads
_ROOM_TO_SPARE = 0.8  # utilisation; above it, one anchor of a group that holds may be overloaded


def with_safe_options(assessment: Assessment, registry: Registry) -> Iterator[Finding]:
    return about_options(assessment, with_safe_product(assessment, registry))


def with_safe_product(assessment: Assessment, registry: Registry) -> Assessment | None:
    """None if the product has no option that nobody stated, or surely holds with any."""
    product = safe_product(assessment.situation, registry) if assessment.utilisation() else None
    return _with_product(assessment, product, registry) if product else None


def about_options(assessment: Assessment, worse: Assessment | None) -> Iterator[Finding]:
    """An option that nobody stated may not be what makes a fastening pass. `worse` is with the safe product."""
    if worse is None:
        return
    utilisation, told = worse.utilisation() or 0, {finding.code for finding in assessment.findings_of_modes()}
    further = [each for each in _not_passing(worse.findings_of_modes()) if each.code not in told]
    if utilisation > 1 or further:
        overloaded = f"it is used to {utilisation:.2f} by {assessment.method.title}."
        yield option_decides(
            assessment.situation, overloaded if utilisation > 1 else f"it does not pass: {further[0].message}"
        )


def safe_product(situation: Situation, registry: Registry) -> Product | None:
    """The product with the least favourable value of each option that nobody stated, if it has such options."""
    case, options = situation.case, situation.product.safe_options
    if not (options and case.product):
        return None
    choice = case.product.model_copy(update={"options": case.product.options | options})
    return registry.product(case.model_copy(update={"product": choice}))


def option_decides(situation: Situation, outcome: str) -> Finding:
    worst = ", ".join(f"{name} = {value}" for name, value in situation.product.safe_options.items())
    message = f"It holds as assumed, but with {worst} {outcome} State the option."
    return Finding(code="option-decides", severity="review", message=message)


def against_the_standard(
    situation: Situation, holds: bool, registry: Registry, known: KnownModes | None = None
) -> Iterator[Finding]:
    """A plugin's method may be the more generous one, and may know nothing of the standard's scope."""
    full = assess_all(situation, EN1992_4, registry, known)
    yield from _not_passing(full.findings())
    utilisation = full.utilisation()
    if not (holds and utilisation):
        return
    if utilisation > 1:
        governing = written_out(full)["governing"]
        message = (
            f"It holds by this method but fails by EN 1992-4, where {mode_words(governing.mode)} is used to "
            f"{utilisation:.2f} under {governing.load}."
        )
        yield Finding(code="more-generous-than-standard", severity="review", message=message)
    else:
        yield from with_safe_options(full, registry)


def _not_passing(findings: Sequence[Finding]) -> list[Finding]:
    return [finding for finding in findings if finding.severity in ("review", "unchecked")]


def _with_product(assessment: Assessment, product: Product, registry: Registry) -> Assessment | None:
    """The same case with another product, or None where a bound shows that it holds with room to spare."""
    situation, method, ours = assessment.situation, assessment.method, assessment.situation.product
    modes, kept = modes_of(method, product, registry), []
    # The shortcuts rest on the European figures and formulas.
    if situation.basis.is_eurocode and not registry.modes(product):
        is_static, figures = situation.basis.figures is None, vars(ours.data)
        differences = {name for name, value in vars(product.data).items() if value != figures[name]}
        differences.difference_update(_OF_OTHER_SITUATIONS if is_static else ())
        if differences <= _STEEL_RESISTANCES and is_static and method.code:
            modes = [mode for mode in method.modes if mode.material == "steel"]
            kept = [each for each in assessment.modes if each.mode not in modes]
        elif differences <= {"tau_Rk"} and (loss := _loss_of_bond(ours, product)):
            modes = [mode for mode in modes if mode.name not in _WITHOUT_BOND]
            kept = [each for each in assessment.modes if each.mode.name in _WITHOUT_BOND]
            if _holds_with_room(assessment, kept, loss):
                return None
    return assessment.in_variant(situation.for_loads_only(product), modes, kept)


def _holds_with_room(assessment: Assessment, without_bond: list[Evaluated], loss: float) -> bool:
    situation, method = assessment.situation, assessment.method
    # A weaker bond also shortens s_cr,Np, which can cost its root again in each of the two ψ_ec.
    bounds = [each.scaled(loss**2) for each in assessment.modes if each.mode.name not in _WITHOUT_BOND]
    if any(each.utilisation[: situation.load_count].max() > _ROOM_TO_SPARE for each in bounds):
        return False
    utilisation = Assessment(situation, method, without_bond + bounds).utilisation() or 0
    if not _ROOM_TO_SPARE < utilisation <= 1:
        return utilisation <= 1
    return (Assessment(situation, method, bounds).utilisation() or 0) <= _ROOM_TO_SPARE


def _loss_of_bond(ours: Product, other: Product) -> float | None:
    """The largest ratio of the bond strengths. None unless both have them, and the same depth and further figures."""
    before, after = ours.european_data.tau_Rk, other.european_data.tau_Rk
    if not (before and after and (ours.h_ef, ours.figures) == (other.h_ef, other.figures)):
        return None
    return max(1, *((before.of(cracked) or 0) / (after.of(cracked) or 1e-9) for cracked in (True, False)))
