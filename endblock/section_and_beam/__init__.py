"""The two checks of a member past its anchorage zone."""

import json
import os
from pathlib import Path
from typing import Any

from anchorage.inputs.reader import Given
from anchorage.presentation.charts import Chart
from endblock.output.atomic import write_files
from endblock.section_and_beam.continuous_beam import beam_chart, beam_results, load_beam
from endblock.section_and_beam.cracked_section import load_section, section_chart, section_results


def section(file: Given, out: str | os.PathLike[str] | None = None) -> dict[str, Any]:
    """A section's stresses, cracked and uncracked, from a file or a mapping.

    With `out`, section.json and section.png are written there.
    """
    checked = load_section(file)
    results = section_results(checked)
    if out is not None:
        _save(Path(out), "section", results, section_chart(checked))
    return results


def beam(file: Given, out: str | os.PathLike[str] | None = None) -> dict[str, Any]:
    """A continuous beam's moments, stresses and pressure line, from a file or a mapping.

    With `out`, beam.json and beam.png are written there.
    """
    checked = load_beam(file)
    results = beam_results(checked)
    if out is not None:
        _save(Path(out), "beam", results, beam_chart(checked))
    return results


def _save(folder: Path, name: str, results: dict[str, Any], chart: Chart) -> None:
    from endblock.figures.charts import draw_chart
    from endblock.figures.style import render

    image = render(draw_chart(chart, titled=True), "png")
    write_files(
        folder, {f"{name}.json": json.dumps(results, indent=1) + "\n", f"{name}.png": image}
    )
