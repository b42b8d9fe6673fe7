# A block stressed past its first crack, with stirrups across the tendon's line.
name: Cracked block
units: {length: mm, force: kN, stress: MPa}
geometry: {depth: 1000, thickness: 300, length: 4000}
material: {E: 32 GPa, nu: 0.2}
anchors:
  - {force: 3200, width: 200}
design: {method: eurocode2, fy: 500, bar: 12}
cracking: {ft: 3, fracture_energy: 0.14 N/mm}
