# Missouri slab, two loads 6 in from the corners: it cracked midway between them.
# Baldwin, Roberts and Carlton, Stress Distribution and Failures in Thin Concrete Slabs under
# Loads Applied against an Edge (1961). The slab stood on plywood, taken here as rollers.
name: Missouri slab, two loads
units: {length: in, force: kip, stress: psi}
geometry: {depth: 48, thickness: 4, length: 36}
material: {E: 4.5e6, nu: 0.2}
far_end: roller
anchors:
  - {force: 20, width: 2, y: -18}
  - {force: 20, width: 2, y: 18}
probes:  # named by their distance below the loaded edge
  - {name: midway 0, x: 0, y: 0}
  - {name: midway 1, x: 1, y: 0, gauge: {length: 0.8125, angle: 90}}
  - {name: midway 2, x: 2, y: 0, gauge: {length: 0.8125, angle: 90}}
  - {name: below load 9, x: 9, y: 18, gauge: {length: 0.8125, angle: 0}}
measurements:  # from "Stress Distribution for Symmetrical Loads"
  - {name: midway 1, x: 1, y: 0, length: 0.8125, angle: 90, load: 20, strain: 60 microstrain}
