"""Plain x-y charts, drawn from their data."""

from matplotlib.figure import Figure

from anchorage.presentation.charts import Chart
from endblock.figures.style import INK, SERIES, WIDTH, plain, styled

_COLOURS = (*SERIES, INK, "#8c564b", "#bcbd22", "#17becf", "#e377c2")


def draw_chart(chart: Chart, *, titled: bool = False) -> Figure:
    """A label keeps its colour from panel to panel, and one legend serves them all."""
    labels = list(dict.fromkeys(series.label for panel in chart.panels for series in panel.series))
    columns = len(labels) if len("".join(labels)) < 60 else 2 + (max(map(len, labels)) < 26)
    height = (2.1 * len(chart.panels) if chart.stacked else 3.4) + 0.2 * -(-len(labels) // columns)
    with styled():
        figure = Figure((WIDTH if len(chart.panels) > 1 else 5.5, height), layout="constrained")
        shape = (len(chart.panels), 1) if chart.stacked else (1, len(chart.panels))
        handles = {}
        for ax, panel in zip(
            figure.subplots(*shape, squeeze=False, sharex=chart.stacked).ravel(),
            chart.panels,
            strict=True,
        ):
            for series in panel.series:
                colour = _COLOURS[labels.index(series.label) % len(_COLOURS)]
                style = {
                    "color": colour,
                    "markersize": 4,
                    "linewidth": 1.2,
                    "zorder": 2 + len(series.style) % 2,
                }
                # When the colours run out, the lines are dashed.
                again = labels.index(series.label) >= len(_COLOURS) and series.style == "-"
                look = "--" if again else series.style
                handles[series.label] = ax.plot(series.x, series.y, look, **style)[0]
                if series.spread is not None:
                    ax.errorbar(
                        series.x, series.y, series.spread, fmt="none", color=colour, linewidth=0.6
                    )
            if panel.logarithmic:
                ax.loglog()
                ax.tick_params(which="minor", labelbottom=False, labelleft=False)
            ax.set(xlabel=plain(panel.x_label), ylabel=plain(panel.y_label))
            if chart.stacked:
                ax.label_outer()
            ax.grid(linewidth=0.3)
        if titled:
            figure.suptitle(plain(chart.caption), x=0.01, ha="left", fontsize=10)
        figure.legend(
            handles.values(), map(plain, handles), loc="outside lower center", ncols=columns
        )
    return figure
