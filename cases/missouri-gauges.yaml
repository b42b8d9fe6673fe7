# Missouri slab, centre load, with its 18 measured strains read from a file.
# Baldwin, Roberts and Carlton, Stress Distribution and Failures in Thin Concrete Slabs under
# Loads Applied against an Edge (1961). The slab stood on plywood, taken here as rollers.
name: Missouri slab, gauges
units: {length: in, force: kip, stress: psi}
geometry: {depth: 48, thickness: 4, length: 36}
material: {E: 4.5e6, nu: 0.2}
far_end: roller
anchors:
  - {force: 20, width: 2}
measurements: {file: missouri-gauges.csv}
