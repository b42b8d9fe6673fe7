# Missouri slab under opposed loads, as in the 50-day tests: half of it, on its plane of symmetry.
# Baldwin, Roberts and Carlton, Stress Distribution and Failures in Thin Concrete Slabs under
# Loads Applied against an Edge (1961). Add material.creep for the long-term strains.
name: Missouri slab, opposed loads
units: {length: in, force: kip, stress: psi}
geometry: {depth: 48, thickness: 4, length: 18}
material: {E: 4.5e6, nu: 0.2}
far_end: roller
anchors:
  - {force: 20, width: 2, y: -18}
  - {force: 20, width: 2, y: 18}
probes:
  - {name: below load 9, x: 9, y: 18, gauge: {length: 0.8125, angle: 0}}
  - {name: tangential 45, x: 2.121, y: 15.879, gauge: {length: 0.8125, angle: 45}}
measurements:  # from "Stress Distribution for Symmetrical Loads"
  - {name: midway 1, x: 1, y: 0, length: 0.8125, angle: 90, load: 20, strain: 20 microstrain}
