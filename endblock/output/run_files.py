"""The files of one run."""

import json
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

import meshio
import numpy as np
from pydantic import TypeAdapter

from anchorage.analysis import Analysis
from anchorage.measures.profile_samples import profile_samples
from anchorage.model.loading import Loading
from anchorage.results import Results
from endblock import figures
from endblock.output.atomic import staging
from endblock.output.stale import content_of, own_figures, sealed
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
    with staging(folder, _outdated(folder, results_json)) as stage:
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
                (stage / f"{name}.{kind}").write_bytes(sealed(content, kind))
        (stage / "report.html").write_text(report_page(analysis, images), encoding="utf-8")


def _outdated(folder: Path, results_json: str) -> list[Path]:
    """The figures and the schedule that we wrote here for other results, if nobody changed them."""
    stored, earlier = content_of(folder / "results.json"), None
    with suppress(ValueError, RecursionError):
        data = json.loads(stored)
        earlier = TypeAdapter(Results).validate_python(data)
        if data | {"timings": None} == json.loads(results_json) | {"timings": None}:
            return []  # the same results, perhaps saved in one more format
    needs = figures.names()
    paths = [folder / f"{name}.{kind}" for name in needs for kind in FIGURE_FORMATS]
    if earlier is None:
        return own_figures(paths, ())
    # A figure with no seal can be ours only if the earlier results had something for it to show.
    needs["reinforcement"] = "reinforcement"
    drawn = [path for path in paths if getattr(earlier, needs[path.stem])]
    outdated = own_figures(paths, ())
    outdated += own_figures(drawn, [folder / "results.json", folder / "report.html"])
    if earlier.coverage and content_of(folder / "schedule.csv") == schedule_csv(earlier).encode():
        outdated.append(folder / "schedule.csv")
    return outdated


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
