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
    """A prestressed section's stresses, with and without its cracks.

    Args:
        file: The path of a section file, or a mapping with the same keys.
        out: A folder for section.json and section.png. With none, nothing is written.

    Returns:
        The content of section.json: `cracked`, `uncracked`, and the `error` of ignoring the cracks.

    Raises:
        InputError: For a file that cannot be used, or a moment that the section cannot carry.
        OSError: If `out` cannot be written.

    Example:
        >>> import endblock
        >>> found = endblock.section(endblock.example("section-rectangle"))
        >>> round(found["cracked"]["neutral_axis"])  # 0.54 of the depth, by the cubic
        54
    """
    checked = load_section(file)
    results = section_results(checked)
    if out is not None:
        _save(Path(out), "section", results, section_chart(checked))
    return results


def beam(file: Given, out: str | os.PathLike[str] | None = None) -> dict[str, Any]:
    """A prestressed continuous beam's moments, stresses and pressure line.

    Args:
        file: The path of a beam file, or a mapping with the same keys.
        out: A folder for beam.json and beam.png. With none, nothing is written.

    Returns:
        The content of beam.json: `supports`, `stations`, and whether the tendon is `concordant`.

    Raises:
        InputError: For a file that cannot be used.
        OSError: If `out` cannot be written.

    Example:
        >>> import endblock
        >>> found = endblock.beam(endblock.example("beam-two-spans"))
        >>> round(found["supports"][1]["secondary_moment"])  # 1.5 P e, in kN mm
        27000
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
