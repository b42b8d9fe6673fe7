# The edge of a flat slab in plan, with a band of twelve monostrands.
name: Banded slab edge
units: {length: mm, force: kN, stress: MPa}
geometry: {depth: 8000, thickness: 200}
material: {E: 27 GPa}
anchors:
  - {name: band, force: 147, width: 127, breadth: 57, count: 12, spacing: 150, device: tested}
design: {method: aashto-lrfd, fy: 420, fc: 25, bar: 12 mm, cover: 25}
