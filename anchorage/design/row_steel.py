"""The steel for each row, with the working shown."""

import math
from dataclasses import dataclass

from anchorage.case.design import Design
from anchorage.design.row_forces import RowForce
from anchorage.inputs.units import LENGTH
from anchorage.model import Model
from anchorage.presentation.numbers import number
from anchorage.results import Reinforcement
from classical.steel import bar_count, steel_area

_SPACING_MM = (75, 300)  # of the layers of stirrups: room for the concrete, and no wide gap
_MOST_LEGS = 8


@dataclass(frozen=True, eq=False)
class Designer:
    model: Model
    design: Design

    def steel_for(self, row: RowForce) -> Reinforcement:
        units, bar = self.model.case.units, self.design.bar_in(self.model.case.units)
        steps = [f"T = {self._force(row.force)} ({row.source})"]
        force, step = self._adjusted(row)
        steps += [step] if step else []
        area, step = self._area(force)
        bars = bar_count(area, bar.area)
        steps += [
            step,
            f"n = A / A_bar = {number(area)} / {number(bar.area)}: {bars} of {bar.name}",
        ]
        legs, layers, spacing = self._layout(row, bars)
        if spacing:
            where = f"from x = {number(row.x_from)} to {number(row.x_to)}"
            where += f": {layers * legs} provided"
            if layers * legs >= bars + legs:
                where += f", to keep the layers within {_SPACING_MM[1]} mm of each other"
            steps.append(
                f"{layers} layers of {legs} legs, at {number(spacing)} {units.length}, {where}"
            )
        return Reinforcement(
            role=row.role,
            subject=row.subject,
            force=force,
            source=f"the least for {self.design.method}" if force > row.force else row.source,
            area=area,
            bar=bar.name,
            bars=bars,
            legs=legs,
            layers=layers,
            spacing=spacing,
            x_from=row.x_from,
            x_to=row.x_to,
            y=row.y,
            steps=tuple(steps),
        )

    def _force(self, value: float) -> str:
        return f"{number(value)} {self.model.case.units.force}"

    def _adjusted(self, row: RowForce) -> tuple[float, str]:
        """The force on the steel: less the concrete's share, or raised to the method's least."""
        code, member = self.design.code, self.model.member
        if row.role.endswith("bursting") and code.steel_share and row.peak_stress is not None:
            strengths = self.design.strengths(self.model.case.units)
            return code.steel_share(row.force, row.peak_stress, strengths)
        if row.role == "spalling" and code.least_spalling and self.model.case.anchors:
            least, rule = code.least_spalling(member.plates(self.model.case.anchors), member.depth)
            force = max(row.force, least)
            return force, f"At least {rule} = {self._force(least)}, so T = {self._force(force)}"
        return row.force, ""

    def _area(self, force: float) -> tuple[float, str]:
        design, units = self.design, self.model.case.units
        share, strength, symbol = (
            (1.0, design.fs, "f_s") if design.fs else (design.code.stress_share, design.fy, "f_y")
        )
        factor = design.tendon_factor
        area = steel_area(force, share * strength * units.stress_factor, factor, design.phi)
        above = "" if factor == 1 else f"{factor:g} "
        factored = design.phi != 1 or design.code.uses_phi
        symbols = ["phi"] * factored + [f"{share:g}"] * (share != 1) + [symbol]
        values = (
            [f"{design.phi:g}"] * factored
            + [f"{share:g}"] * (share != 1)
            + [f"{strength:g} {units.stress}"]
        )
        formula = f"{above}T / ({' '.join(symbols)})"
        working = f"{above and above + 'x '}{self._force(force)} / ({' x '.join(values)})"
        return area, f"A = {formula} = {working} = {number(area)} {units.length}2"

    def _layout(self, row: RowForce, bars: int) -> tuple[int, int, float | None]:
        """Legs in a layer, layers, and their spacing. Only bursting steel is spread along x."""
        if not bars or not row.role.endswith("bursting"):
            return bars, min(bars, 1), None
        span = row.x_to - row.x_from
        closest, widest = (self.model.case.units.convert(mm, "mm", LENGTH) for mm in _SPACING_MM)
        room = max(int(span / closest) + 1, 2)
        legs = min(2 * math.ceil(bars / (2 * room)), _MOST_LEGS)
        layers = max(math.ceil(bars / legs), math.ceil(span / widest) + 1, 2)
        return legs, layers, span / (layers - 1)
