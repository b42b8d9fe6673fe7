# The dapped end of a girder on its bearing, designed from a truss that follows the field.
name: Dapped end by strut and tie
units: {length: mm, force: kN, stress: MPa}
geometry:
  thickness: 400
  outline: [[0, 0], [450, 0], [450, -600], [2400, -600], [2400, 600], [0, 600]]
material: {E: 34 GPa}
loads:
  - {name: bearing, at: [[100, 0], [300, 0]], force: [0, 300], factor: 1.35}
truss: auto
design: {method: eurocode2, fy: 500, fc: 40, bar: 16, force_from: truss}
