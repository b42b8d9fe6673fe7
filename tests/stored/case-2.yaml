# The keys that were added to the first format, but for a file of measurements. Never edit this file.
name: Second stored case
project: {title: Stored, number: 2, by: AB, checked: CD, date: 2026-12-20}
units: {length: mm, force: kN, stress: MPa}
geometry:
  depth: 1000
  length: 3000
  thickness: 300
  regions:
    - {x: [0, 600], thickness: [450, 300]}
material: {E: 34 GPa, unit_weight: 25 kN/m3, creep: 0.5}
anchors:
  - {name: top, force: 900, width: 200, breadth: 200, y: 200, duct: 70, device: tested, curve: {radius: 20 m, from: 600, to: 1400}, angle: -3}
  - {name: row, force: 300, width: 100, y: -150, count: 2, spacing: 160}
strands:
  - {force: 400, y: -420, transfer_length: 600, height: 60}
loads:
  - {at: [[100, -500], [300, -500]], force: [0, 80], factor: [1, 1.35], stage: 2}
stages: [[row], [top]]
mesh: {size: 450}
cuts: [{from: [400, -500], to: [400, 500]}]
measurements:
  - {name: gauge, x: 400, y: 200, length: 60, angle: 90, strain: 60 microstrain, load: 800, stage: 2}
truss:
  nodes:
    - {name: A, x: 0, y: 250, load: [450, 0]}
    - {name: B, x: 0, y: 150, load: [450, 0]}
    - {name: C, x: 300, y: 350, fix: [x]}
    - {name: D, x: 300, y: 50, fix: [x]}
  members: [[A, B], [A, C], [B, D], [C, D]]
cracking: {ft: 3, fracture_energy: 0.14 N/mm, bond: 6, fc: 40, along: [[0, 30], [3000, 30]]}
design: {method: eurocode2, fy: 500, fc: 40, bar: 12, cover: 35, gamma_s: 1.15, gamma_c: 1.5, weight_factor: [1, 1.35], crack_grid: true}
steel:
  - {bar: 12, legs: 2, from: [60, -450], to: [60, 450], count: 12, step: [100, 0]}
sweep:
  "anchors.top.force, anchors.row.force": [[800, 250], [1 MN, 350]]
