"""What the browser draws in 3D, as data for JSON. The scripts in `assets/scripts` make the shapes and the pixels."""

from anchorbim.reports.view3d.building import building_view
from anchorbim.reports.view3d.fastening import fastening_view

__all__ = ["building_view", "fastening_view"]
