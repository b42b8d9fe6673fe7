# Missouri slab, one load at the centre of the edge, with the gauges of Table 2.
# Baldwin, Roberts and Carlton, Stress Distribution and Failures in Thin Concrete Slabs under
# Loads Applied against an Edge (1961). The slab stood on plywood, taken here as rollers.
name: Missouri slab, centre load
units: {length: in, force: kip, stress: psi}
geometry: {depth: 48, thickness: 4, length: 36}
material: {E: 4.5e6, nu: 0.2}
far_end: roller
anchors:
  - {force: 20, width: 2}
probes:  # the gauges were 13/16 in long
  - {name: radial 3, x: 3, y: 0, gauge: {length: 0.8125, angle: 0}}
  - {name: radial 6, x: 6, y: 0, gauge: {length: 0.8125, angle: 0}}
  - {name: radial 9, x: 9, y: 0, gauge: {length: 0.8125, angle: 0}}
  - {name: tangential 3, x: 3, y: 0, gauge: {length: 0.8125, angle: 90}}
  - {name: tangential 6, x: 6, y: 0, gauge: {length: 0.8125, angle: 90}}
  - {name: tangential 9, x: 9, y: 0, gauge: {length: 0.8125, angle: 90}}
