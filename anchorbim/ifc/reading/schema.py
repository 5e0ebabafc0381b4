"""What the direct reader understands of the IFC schema, attribute by attribute.

An entity of a class that is not listed, or with a value in an attribute that is not listed, is not read directly: it
goes to the kernel, or its element gets a finding. Tests hold this table against IFC2X3, IFC4 and IFC4X3.
"""

from functools import cache
from typing import Any

import ifcopenshell


class UnreadItemError(Exception):
    """An entity that only the kernel can build."""


_OPERATOR = "Axis1 Axis2 LocalOrigin Scale"
_SWEPT = "SweptArea Position Directrix StartParam EndParam"
_SWEPT_DISC = "Directrix Radius InnerRadius StartParam EndParam"

# The attributes that the reader uses.
READ = {
    "IfcExtrudedAreaSolid": "SweptArea Position ExtrudedDirection Depth",
    "IfcExtrudedAreaSolidTapered": "SweptArea Position ExtrudedDirection Depth EndSweptArea",
    "IfcRevolvedAreaSolid": "SweptArea Position Axis Angle",
    "IfcSweptDiskSolid": _SWEPT_DISC,
    "IfcSweptDiskSolidPolygonal": f"{_SWEPT_DISC} FilletRadius",
    "IfcSurfaceCurveSweptAreaSolid": _SWEPT,
    "IfcFixedReferenceSweptAreaSolid": f"{_SWEPT} FixedReference",
    "IfcBlock": "Position XLength YLength ZLength",
    "IfcRightCircularCylinder": "Position Height Radius",
    "IfcRightCircularCone": "Position Height BottomRadius",
    "IfcCsgSolid": "TreeRootExpression",
    "IfcBooleanResult": "Operator FirstOperand SecondOperand",
    "IfcBooleanClippingResult": "Operator FirstOperand SecondOperand",
    "IfcHalfSpaceSolid": "BaseSurface AgreementFlag",
    "IfcBoxedHalfSpace": "BaseSurface AgreementFlag",
    "IfcPolygonalBoundedHalfSpace": "BaseSurface AgreementFlag Position PolygonalBoundary",
    "IfcPlane": "Position",
    "IfcMappedItem": "MappingSource MappingTarget",
    "IfcRepresentationMap": "MappingOrigin MappedRepresentation",
    "IfcFacetedBrep": "Outer",
    "IfcFacetedBrepWithVoids": "Outer Voids",
    "IfcShellBasedSurfaceModel": "SbsmBoundary",
    "IfcFaceBasedSurfaceModel": "FbsmFaces",
    "IfcConnectedFaceSet": "CfsFaces",
    "IfcClosedShell": "CfsFaces",
    "IfcOpenShell": "CfsFaces",
    "IfcFace": "Bounds",
    "IfcFaceSurface": "Bounds FaceSurface",
    "IfcFaceBound": "Bound Orientation",
    "IfcFaceOuterBound": "Bound Orientation",
    "IfcPolyLoop": "Polygon",
    "IfcTriangulatedFaceSet": "Coordinates CoordIndex PnIndex",
    "IfcPolygonalFaceSet": "Coordinates Faces PnIndex",
    "IfcIndexedPolygonalFace": "CoordIndex",
    "IfcIndexedPolygonalFaceWithVoids": "CoordIndex InnerCoordIndices",
    "IfcCartesianPointList2D": "CoordList",
    "IfcCartesianPointList3D": "CoordList",
    "IfcArbitraryClosedProfileDef": "OuterCurve",
    "IfcArbitraryProfileDefWithVoids": "OuterCurve InnerCurves",
    "IfcCenterLineProfileDef": "Curve Thickness",
    "IfcCompositeProfileDef": "Profiles",
    "IfcDerivedProfileDef": "ParentProfile Operator",
    "IfcMirroredProfileDef": "ParentProfile",
    "IfcCircleProfileDef": "Position Radius",
    "IfcCircleHollowProfileDef": "Position Radius WallThickness",
    "IfcEllipseProfileDef": "Position SemiAxis1 SemiAxis2",
    "IfcRectangleProfileDef": "Position XDim YDim",
    "IfcRoundedRectangleProfileDef": "Position XDim YDim RoundingRadius",
    "IfcRectangleHollowProfileDef": "Position XDim YDim WallThickness",
    "IfcIShapeProfileDef": "Position OverallWidth OverallDepth WebThickness FlangeThickness",
    "IfcLShapeProfileDef": "Position Depth Width Thickness",
    "IfcUShapeProfileDef": "Position Depth FlangeWidth WebThickness FlangeThickness",
    "IfcCShapeProfileDef": "Position Depth Width WallThickness Girth",
    "IfcTShapeProfileDef": "Position Depth FlangeWidth WebThickness FlangeThickness",
    "IfcPolyline": "Points",
    "IfcIndexedPolyCurve": "Points Segments",
    "IfcCompositeCurve": "Segments",
    "Ifc2DCompositeCurve": "Segments",
    "IfcCompositeCurveSegment": "SameSense ParentCurve",
    "IfcTrimmedCurve": "BasisCurve Trim1 Trim2 SenseAgreement MasterRepresentation",
    "IfcCircle": "Position Radius",
    "IfcLine": "Pnt Dir",
    "IfcVector": "Orientation Magnitude",
    "IfcCartesianPoint": "Coordinates",
    "IfcDirection": "DirectionRatios",
    "IfcAxis1Placement": "Location Axis",
    "IfcAxis2Placement2D": "Location RefDirection",
    "IfcAxis2Placement3D": "Location Axis RefDirection",
    "IfcCartesianTransformationOperator2D": _OPERATOR,
    "IfcCartesianTransformationOperator2DnonUniform": f"{_OPERATOR} Scale2",
    "IfcCartesianTransformationOperator3D": f"{_OPERATOR} Axis3",
    "IfcCartesianTransformationOperator3DnonUniform": f"{_OPERATOR} Axis3 Scale2 Scale3",
    "IfcLocalPlacement": "PlacementRelTo RelativePlacement",
    "IfcLinearPlacement": "PlacementRelTo RelativePlacement CartesianPosition",
    "IfcGridPlacement": "PlacementRelTo PlacementLocation PlacementRefDirection",
    "IfcVirtualGridIntersection": "IntersectingAxes OffsetDistances",
    "IfcGridAxis": "AxisCurve SameSense",
    "IfcMapConversion": "SourceCRS TargetCRS Eastings Northings OrthogonalHeight XAxisAbscissa XAxisOrdinate Scale",
    "IfcMapConversionScaled": "SourceCRS TargetCRS Eastings Northings OrthogonalHeight XAxisAbscissa XAxisOrdinate"
    " Scale FactorX FactorY FactorZ",
    "IfcRigidOperation": "SourceCRS TargetCRS FirstCoordinate SecondCoordinate Height",
}

# Radii and slopes, which are left out of a thin steel section. A thicker section that has one goes to the kernel.
ROUNDINGS = frozenset(
    (
        *("FilletRadius", "InnerFilletRadius", "OuterFilletRadius", "InternalFilletRadius"),
        *("EdgeRadius", "FlangeEdgeRadius", "WebEdgeRadius", "FlangeSlope", "WebSlope", "LegSlope"),
    )
)

# The attributes that change no shape, each with the reason.
WITHOUT_EFFECT = {
    **dict.fromkeys(("ProfileName", "Label", "AxisTag", "TagList"), "a name"),
    **dict.fromkeys(("CentreOfGravityInX", "CentreOfGravityInY"), "follows from the outline"),
    **dict.fromkeys(("Closed", "SelfIntersect", "Transition"), "follows from the points"),
    **dict.fromkeys(("Normals", "SameSense"), "faces need no orientation"),
    "ReferenceSurface": "turns the profile, and only circles are swept along a surface directly",
    "ProfileType": "the profile of a solid is an area",
    "Enclosure": "only speeds up a cut",
}


def understood(entity: Any) -> str:
    """The entity's class. Raises UnreadItemError if the class, or an attribute that is set, is not understood."""
    kind, unknown = _unknown_attributes(entity.is_a(True))
    if unknown is None or (unknown and any(entity.get_argument(index) is not None for index in unknown)):
        raise UnreadItemError(f"{kind} #{entity.id()}")
    return kind


def attribute_names(schema: str, kind: str) -> list[str | None]:
    """By position, with None for one that is derived and so is not in the file."""
    declaration = ifcopenshell.schema_by_name(schema).declaration_by_name(kind).as_entity()
    pairs = zip(declaration.all_attributes(), declaration.derived(), strict=True)
    return [None if derived else attribute.name() for attribute, derived in pairs]


@cache
def _unknown_attributes(schema_and_class: str) -> tuple[str, tuple[int, ...] | None]:
    schema, kind = schema_and_class.split(".")
    if kind not in READ:
        return kind, None
    known = {None, *READ[kind].split(), *WITHOUT_EFFECT, *(ROUNDINGS if kind.endswith("ProfileDef") else ())}
    return kind, tuple(index for index, name in enumerate(attribute_names(schema, kind)) if name not in known)
