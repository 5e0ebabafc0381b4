"""Which way a plate's x axis points."""

from math import sqrt

from anchorbim.ifc.detect.steel_plates import SteelPlate
from anchorbim.ifc.geometry.placement import Placement, Vector, dot, scaled


def reference_axis(project: Placement, z: Vector) -> Vector:
    return project.y if abs(dot(z, project.x)) >= sqrt(0.5) - 1e-9 else project.x


def x_axis(plate: SteelPlate, z: Vector) -> Vector:
    """Along the edge that is nearest to project X, or to project Y if z is within 45° of X."""
    project = plate.body.part.project
    reference = reference_axis(project, z)
    edges = [plate.frame.direction((dx, dy, 0.0)) for dx, dy in plate.shape.edge_directions]
    if not edges:
        return Placement.facing(z, towards=reference).x
    shares = [dot(edge, reference) for edge in edges]
    least = max(map(abs, shares)) - 1e-5
    pairs = list(zip(edges, shares, strict=True))
    edges = [scaled(edge, sign) for sign in (1, -1) for edge, share in pairs if sign * share > least]
    if len(set(edges)) == 1:
        return edges[0]
    return max(edges, key=lambda edge: (round(dot(edge, reference), 6), round(dot(edge, project.y), 6), edge[2]))
