# A blister on a bottom slab, in elevation: its tendon bends back into the slab at the blister's toe.
name: Bottom slab blister
units: {length: mm, force: kN, stress: MPa}
geometry:
  thickness: 700
  outline: [[0, -125], [7000, -125], [7000, 125], [4800, 125], [2500, 600], [2500, 125], [0, 125]]
material: {E: 35 GPa}
anchors:
  - force: 2300
    width: 300
    breadth: 300
    x: 2500
    y: 350
    angle: -10
    duct: 90
    curve: {radius: 8 m, from: 3790, to: 5179}  # level from here, on the slab's axis
design: {method: aashto-lrfd, fy: 500, fc: 45, bar: 16 mm}
