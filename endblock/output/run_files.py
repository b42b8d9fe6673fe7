"""The files of one run."""

from collections.abc import Sequence
from pathlib import Path

import meshio
import numpy as np

from anchorage.analysis import Analysis
from anchorage.measures.profile_samples import profile_samples
from anchorage.model.loading import Loading
from endblock import figures
from endblock.output.atomic import staging
from endblock.output.steel_tables import schedule_csv
from endblock.output.text import csv_text
from endblock.reports.run import report_page
from fem.material import principal

FIGURE_FORMATS = ("png", "svg", "pdf")


def save_run(analysis: Analysis, results_json: str, folder: Path, formats: Sequence[str]) -> None:
    if unknown := set(formats) - set(FIGURE_FORMATS):
        raise ValueError(
            f"figures can be {', '.join(FIGURE_FORMATS)}, but not {', '.join(sorted(unknown))}"
        )
    with staging(folder) as stage:
        (stage / "results.json").write_text(results_json + "\n", encoding="utf-8")
        (stage / "profiles.csv").write_bytes(_profiles(analysis).encode())
        if analysis.results.coverage:
            (stage / "schedule.csv").write_bytes(schedule_csv(analysis.results).encode())
        _write_field(analysis.loading, stage / "field.vtu")
        images = {}
        for name in figures.available(analysis):
            figure = figures.draw(analysis, name)
            images[name] = figures.render(figure, "png")
            for kind in formats:
                content = images[name] if kind == "png" else figures.render(figure, kind)
                (stage / f"{name}.{kind}").write_bytes(content)
        (stage / "report.html").write_text(report_page(analysis, images), encoding="utf-8")


def _profiles(analysis: Analysis) -> str:
    units = analysis.results.units
    header = ["profile", "name", "x", "y", "f_x", "f_y", "f_xy", "f_tension"]
    rows = (
        [line.kind, line.name, *values, units["length"], units["stress"]]
        for line in profile_samples(analysis.loading)
        for values in np.column_stack([line.points, line.stress, line.tension]).tolist()
    )
    return csv_text([*header, "length_unit", "stress_unit"], rows)


def _write_field(loading: Loading, path: Path) -> None:
    field, body = loading.field, loading.field.domain.body
    stress = field.stress / loading.stress_unit
    f_1, f_2, _ = principal(stress)
    firsts = [first for _, _, first in body.mesh.numbered_blocks()][1:]
    meshio.Mesh(
        np.pad(body.mesh.nodes, ((0, 0), (0, 1))),
        [(element.cell_type, cells) for element, cells in body.mesh.blocks],
        point_data={
            "displacement": np.pad(field.displacement, ((0, 0), (0, 1))),
            **dict(zip(("f_x", "f_y", "f_xy", "f_1", "f_2"), (*stress.T, f_1, f_2), strict=True)),
        },
        cell_data={
            "thickness": np.split(body.thickness, firsts),
            "E": np.split(body.modulus / loading.stress_unit, firsts),
        },
    ).write(path, file_format="vtu")
