# A deck slab in plan with a 25 degree skew: the plates lie on the face, and the tendons run along x.
name: Skewed end
units: {length: mm, force: kN, stress: MPa}
geometry:
  thickness: 450
  outline: [[0, -1500], [7500, -1500], [7500, 1500], [1400, 1500]]
material: {E: 34 GPa}
anchors:
  - {force: 1900, width: 280, breadth: 280, x: 700, y: 0, count: 3, spacing: 1000}
design: {method: aashto-lrfd, fy: 500, fc: 40, bar: 16 mm}
