"""The data behind the report's stress viewer: every stage's field on one grid."""

import base64
from typing import Any

import numpy as np
import shapely
from matplotlib.colors import to_hex

from anchorage.analysis import Analysis
from endblock.figures.drawing import view_end
from endblock.figures.isobars import COMPONENTS, band_colours, levels

_MOST_POINTS = 50_000
_MOST_VALUES = 450_000  # over all stages and components, at two bytes each
_HALF_RANGE = 1000  # stress is scaled to fit 16-bit floats, which keep three figures


def viewer_data(analysis: Analysis) -> dict[str, Any]:
    loading, results = analysis.loading, analysis.results
    member, end = loading.member, view_end(loading.model)
    size = np.array([end - member.left, member.depth])
    points = min(_MOST_POINTS, _MOST_VALUES // (3 * len(analysis.loadings)))
    # An odd number of rows puts one on the axis.
    columns, rows = (
        (np.clip(size / np.sqrt(size.prod() / points), 8, points / 8) // 2 * 2 + 1)
        .astype(int)
        .tolist()
    )
    x, y = np.meshgrid(
        np.linspace(member.left, end, columns), np.linspace(member.top, member.bottom, rows)
    )
    cell_points = loading.field.domain.locator.locate(np.column_stack([x.ravel(), y.ravel()]))
    stress = (
        np.array([each.field.stress_on(cell_points).T for each in analysis.loadings])
        / loading.stress_unit
    )
    scale = float(np.nanmax(np.abs(stress), initial=0)) / _HALF_RANGE or 1.0
    peak = max((entry.peak_stress for entry in results.bursting), default=0)
    bands = [levels(loading, component, peak) for component in COMPONENTS]
    mesh, steps = loading.model.mesh, loading.model.body.steps_once
    outlines = shapely.get_rings(shapely.get_parts(member.body.simplify(1e-4 * member.depth)))
    inner = shapely.line_merge(shapely.multilinestrings(mesh.nodes[mesh.sides.nodes[steps, :2]]))
    return {
        "box": [member.left, member.bottom, end, member.top],
        "columns": columns,
        "rows": rows,
        "scale": scale,
        "values": base64.b64encode((stress / scale).astype("<f2").tobytes()).decode(),
        "levels": [each.tolist() for each in bands],
        "colours": [
            [to_hex(colour) for colour in band_colours(len(each)).tolist()] for each in bands
        ],
        "outlines": [shapely.get_coordinates(ring).tolist() for ring in outlines],
        "steps": [
            shapely.get_coordinates(line.simplify(1e-4 * member.depth)).tolist()
            for line in shapely.get_parts(inner)
        ],
        "plates": [
            [member.plate_ends(a).tolist() for a in each.anchors] for each in analysis.loadings
        ],
        "units": results.units,
    }
