# The end of a spliced bridge girder: a tapered end block, four draped tendons in ducts, and weight.
name: Spliced girder end
units: {length: in, force: kip, stress: ksi}
geometry:
  depth: 78
  length: 240
  thickness: 9  # the web
  regions:
    - {x: [0, 42], thickness: 28}  # the end block
    - {x: [42, 72], thickness: [28, 9]}  # its taper
    - {y: [35, 39], thickness: 48}  # the top flange
    - {y: [-39, -29], thickness: 38}  # the bottom flange
material: {E: 4800, unit_weight: 150 pcf}
anchors:  # each a parabola to its low point, 60 ft away
  - {name: T1, force: 660, width: 11, breadth: 11, duct: 4, device: tested, y: -18, curve: {low_point: [720, -33]}}
  - {name: T2, force: 660, width: 11, breadth: 11, duct: 4, device: tested, y: -3, curve: {low_point: [720, -27]}}
  - {name: T3, force: 660, width: 11, breadth: 11, duct: 4, device: tested, y: 12, curve: {low_point: [720, -21]}}
  - {name: T4, force: 660, width: 11, breadth: 11, duct: 4, device: tested, y: 27, curve: {low_point: [720, -15]}}
loads:
  - {name: bearing, at: [[6, -39], [16, -39]], force: [0, 220], factor: [0.9, 1.25]}
stages: [[T2], [T3], [T1], [T4]]
design: {method: aashto-lrfd, fy: 60, fc: 6.5, bar: "#5", cover: 1.5}
