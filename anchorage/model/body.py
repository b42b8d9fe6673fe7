"""Give each element of a mesh its thickness and its material."""

from anchorage.case import Case
from anchorage.model.member import Member
from anchorage.model.places import region_elements
from fem.mesh import Body, Mesh


def body_of(case: Case, member: Member, mesh: Mesh) -> Body:
    """Moduli are in the case's force over its length squared. Later regions win."""
    unit = case.units.stress_factor
    body = Body.uniform(mesh, case.geometry.thickness, case.material.E * unit, case.material.nu)
    for index, region in enumerate(case.geometry.regions):
        inside = region_elements(mesh, member, region, ("geometry", "regions", index))
        if region.thickness:
            body.thickness[inside] = region.thickness
        if region.material:
            body.modulus[inside] = region.material.E * unit
            body.poisson[inside] = region.material.nu
    return body
