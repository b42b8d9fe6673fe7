# Missouri slab, one load flush with a corner, with gauges 1 in below the loaded edge.
# Baldwin, Roberts and Carlton, Stress Distribution and Failures in Thin Concrete Slabs under
# Loads Applied against an Edge (1961). The slab stood on plywood, taken here as rollers.
name: Missouri slab, corner load
units: {length: in, force: kip, stress: psi}
geometry: {depth: 48, thickness: 4, length: 36}
material: {E: 4.0e6, nu: 0.2}
far_end: roller
anchors:
  - {force: 20, width: 2, y: -23}
probes:  # named by their distance from the corner
  - {name: edge 4, x: 1, y: -20, gauge: {length: 0.8125, angle: 90}}
  - {name: edge 7, x: 1, y: -17, gauge: {length: 0.8125, angle: 90}}
  - {name: edge 10, x: 1, y: -14, gauge: {length: 0.8125, angle: 90}}
measurements:  # from "Critical Strains for Corner Loading"
  - {name: edge 4, x: 1, y: -20, length: 0.8125, angle: 90, load: 20, strain: -50 microstrain}
  - {name: edge 7, x: 1, y: -17, length: 0.8125, angle: 90, load: 20, strain: 130 microstrain}
  - {name: edge 10, x: 1, y: -14, length: 0.8125, angle: 90, load: 20, strain: 100 microstrain}
