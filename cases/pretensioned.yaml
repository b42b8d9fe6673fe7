# A pretensioned I girder at release: straight, debonded and harped strands, and its own weight.
name: Pretensioned I girder
units: {length: mm, force: kN, stress: MPa}
geometry:
  depth: 1400
  thickness: 180  # the web
  regions:
    - {y: [560, 700], thickness: 900}  # the top flange
    - {y: [460, 560], thickness: [180, 900]}  # its haunch
    - {y: [-500, -320], thickness: [650, 180]}
    - {y: [-700, -500], thickness: 650}  # the bottom flange
material: {E: 30 GPa, unit_weight: 25 kN/m3}
strands:
  - {name: straight, force: 3100, y: -600, height: 100, diameter: 15.2}
  - {name: debonded, force: 780, y: -600, height: 100, diameter: 15.2, x: 1500}
  - {name: harped, force: 1170, y: 300, height: 150, diameter: 15.2, angle: -5}
loads:
  - {name: bed, at: [[50, -700], [250, -700]], force: [0, 190], factor: [0.9, 1.25]}
design: {method: aashto-lrfd, fy: 420, fc: 35, bar: 16 mm}
