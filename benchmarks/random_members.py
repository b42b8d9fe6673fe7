"""Draw random members, and find their bursting forces with NGSolve at order 6.

    python -m benchmarks.random_members SEED COUNT > file.csv

validation/data/random_members.csv is that of seed 7741 and 20 members. Choose element sizes and
factors of safety on other seeds. Nothing here uses endblock.
"""

import csv
import json
import sys
from itertools import pairwise

import numpy as np

KINDS = ("hole", "step", "flanges", "dap", "haunch")
LENGTH, ZONE, POISSON = 3.0, 2.0, 0.2
HEADER = """\
# Bursting forces of random members, from NGSolve {version} at order 6, refined geometrically toward
# every corner. `change` is the largest relative difference from order 5.
# Made by: python -m benchmarks.random_members {seed} {count}"""


def draw(kind, rng):
    """A case of unit depth, fixed at its far end, with one or two plates on x = 0."""

    def between(low, high):
        return round(float(rng.uniform(low, high)), 3)

    low, high = -0.5, 0.5  # of the face that may bear plates
    underside, geometry = [[0, low]], {"thickness": 1}
    if kind == "hole":
        centre = [between(0.4, 1.2), between(-0.25, 0.25)]
        geometry["holes"] = [{"centre": centre, "diameter": between(0.1, 0.35)}]
    elif kind == "step":
        geometry["regions"] = [{"x": [between(0.3, 1.2), LENGTH], "thickness": between(0.3, 0.7)}]
    elif kind == "flanges":
        low, high = between(-0.42, -0.3), between(0.3, 0.42)
        geometry["regions"] = [
            {"y": limits, "thickness": between(2, 5)} for limits in ([-0.5, low], [high, 0.5])
        ]
    else:
        low, x = between(-0.25, 0), between(0.25, 0.7)
        foot = x if kind == "dap" else round(x + between(0.3, 1), 3)
        underside = [[0, low], [x, low], [foot, -0.5]]
    geometry["outline"] = [*underside, [LENGTH, -0.5], [LENGTH, 0.5], [0, 0.5]]
    count, anchors = int(rng.integers(1, 3)), []
    share = (high - low) / count
    for place in range(count):
        width = between(0.1 * share, 0.55 * share)
        middle, play = low + (place + 0.5) * share, 0.4 * (share - width)
        y = between(middle - play, middle + play)
        anchors.append({"force": between(0.5, 1), "width": width, "y": y})
    return {"geometry": geometry, "anchors": anchors}


def mesh_of(case):
    import ngsolve as ng
    from netgen import occ

    geometry = case["geometry"]
    ends = [a["y"] + side * a["width"] / 2 for a in case["anchors"] for side in (-1, 1)]
    corners = [*geometry["outline"], *([0, y] for y in sorted(ends, reverse=True))]
    plane = occ.WorkPlane().MoveTo(*corners[0])
    for corner in corners[1:]:
        plane.LineTo(*corner)
    body = plane.Close().Face()
    for hole in geometry.get("holes", ()):
        disc = occ.WorkPlane().Circle(*hole["centre"], hole["diameter"] / 2).Face()
        disc.edges.maxh = hole["diameter"] / 8
        body -= disc
    parts = []
    for region in geometry.get("regions", ()):
        (x0, x1), (y0, y1) = limits_of(region)
        box = occ.WorkPlane().MoveTo(x0, y0).Rectangle(x1 - x0, y1 - y0).Face()
        parts.append(body * box)
        body -= box
    shape = occ.Glue([body, *parts])
    for edge in shape.edges:
        edge.name = {0: "face", LENGTH: "end"}.get(round(edge.center.x, 9), "free")
    for vertex in shape.vertices:
        vertex.hpref = 1
        if abs(vertex.p.x) < 1e-9:
            vertex.maxh = 0.015
    mesh = ng.Mesh(occ.OCCGeometry(shape, dim=2).GenerateMesh(maxh=0.09, grading=0.25))
    mesh.RefineHP(4, 0.25)
    mesh.Curve(6)
    return mesh


def limits_of(region):
    return region.get("x", (-1, LENGTH + 1)), region.get("y", (-1, 1))


def stretches(geometry, y):
    """The parts of the zone's line at `y` that are in concrete of one thickness."""
    marks, gaps = (
        [0, ZONE, *(each["x"][0] for each in geometry.get("regions", ()) if "x" in each)],
        [],
    )
    for hole in geometry.get("holes", ()):
        if (square := hole["diameter"] ** 2 / 4 - (y - hole["centre"][1]) ** 2) > 0:
            gaps.append((hole["centre"][0] - square**0.5, hole["centre"][0] + square**0.5))
            marks += gaps[-1]
    return [each for each in pairwise(sorted(marks)) if each not in gaps]


def bursting_forces(case, mesh, order):
    import ngsolve as ng

    def within(value, limits):
        return ng.IfPos((value - limits[0]) * (limits[1] - value), 1, 0)

    def stress(w):
        return (1 - POISSON) * ng.Sym(ng.Grad(w)) + POISSON * ng.Trace(ng.Grad(w)) * ng.Id(2)

    thickness = ng.CF(1)
    for region in case["geometry"].get("regions", ()):
        x, y = limits_of(region)
        thickness += (region["thickness"] - 1) * within(ng.x, x) * within(ng.y, y)
    pressure = sum(
        a["force"] / a["width"] * within(ng.y - a["y"], (-a["width"] / 2, a["width"] / 2))
        for a in case["anchors"]
    )
    space = ng.VectorH1(mesh, order=order, dirichlet="end")
    u, v = space.TnT()
    work = (thickness * ng.InnerProduct(stress(u), ng.Grad(v))).Compile()
    stiffness = ng.BilinearForm(work * ng.dx, symmetric=True).Assemble()
    load = ng.LinearForm(pressure * v[0] * ng.ds("face")).Assemble()
    solution = ng.GridFunction(space)
    solution.vec.data = stiffness.mat.Inverse(space.FreeDofs(), inverse="sparsecholesky") * load.vec
    pull, middles = thickness * stress(solution)[1, 1], (np.arange(4000) + 0.5) / 4000

    def tension(y, start, end):
        x = start + (end - start) * middles
        return float(pull(mesh(x, y + 0 * x)).clip(0).mean() * (end - start))

    return np.array(
        [
            sum(tension(a["y"], *each) for each in stretches(case["geometry"], a["y"]))
            for a in case["anchors"]
        ]
    )


def main(seed, count):
    import ngsolve as ng

    print(HEADER.format(version=ng.__version__, seed=seed, count=count))
    rng, rows = np.random.default_rng(seed), csv.writer(sys.stdout, lineterminator="\n")
    rows.writerow(["kind", "forces", "change", "case"])
    for number in range(count):
        kind = KINDS[number % len(KINDS)]
        case = draw(kind, rng)
        mesh = mesh_of(case)
        forces, rougher = (bursting_forces(case, mesh, order) for order in (6, 5))
        change = np.abs(rougher / forces - 1).max()
        listed = " ".join(f"{force:.8g}" for force in forces)
        rows.writerow([kind, listed, f"{change:.1e}", json.dumps(case)])


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
