"""The errors raised in making or reading a mesh."""


class MeshingError(ValueError):
    """No usable mesh could be made or read. `mend` is a suggested remedy for the user."""

    def __init__(self, cause: str, mend: str = "") -> None:
        super().__init__(cause)
        self.mend = mend


class GmshUnavailableError(RuntimeError):
    """Gmsh cannot be loaded on this machine."""


def three_dimensional(evidence: str) -> MeshingError:
    return MeshingError(
        f"the mesh is 3D ({evidence})", "Mesh the member's elevation in the x-y plane."
    )


def damaged(evidence: str) -> MeshingError:
    return MeshingError(f"the mesh file is truncated or damaged ({evidence})", "Export it again.")
