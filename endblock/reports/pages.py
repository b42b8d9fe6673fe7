"""What the pages share: the templates, and figures held inside the page."""

import base64
import io
from functools import cache
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined, select_autoescape
from PIL import Image

from anchorage.presentation.numbers import number
from endblock.output.text import printable


@cache
def _templates() -> Environment:
    environment = Environment(
        loader=PackageLoader("endblock"),
        autoescape=select_autoescape(["html"]),
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters["number"] = number
    return environment


def fill(template: str, **values: Any) -> str:
    return printable(_templates().get_template(template).render(**values))


def data_address(png: bytes) -> str:
    """A figure needs no more than 256 colours, which makes it three times smaller."""
    stream = io.BytesIO()
    image = Image.open(io.BytesIO(png)).convert("RGB")
    image.quantize(method=Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE).save(stream, "png")
    return f"data:image/png;base64,{base64.b64encode(stream.getvalue()).decode()}"
