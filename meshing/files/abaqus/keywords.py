"""Which keywords are read, refused or reported. The rest, such as steps, leave the mesh alone."""

from collections.abc import Iterable

from meshing.errors import MeshingError

# Keywords and parameters are held as Abaqus compares them: without case or blanks.
PARAMETERS = {
    "node": ("nset", "system", "input"),
    "element": ("type", "elset", "input"),
    "nset": ("nset", "elset", "generate", "instance", "internal", "unsorted", "input"),
    "elset": ("elset", "generate", "instance", "internal", "unsorted", "input"),
    "surface": ("name", "type", "internal", "trim", "property", "input"),
    "system": (),
    "include": ("input",),
    "part": ("name",),
    "instance": ("name", "part"),
    "assembly": ("name",),
    "endpart": (),
    "endinstance": (),
    "endassembly": (),
}
_LIST = "Write the deck with every node and element listed in its final place."
_JOIN = "Merge the nodes where pieces meet, and give the supports in the case file."
_REFUSALS = (
    ("generates nodes", _LIST, ("Ngen", "Nfill", "Ncopy")),
    ("generates elements", _LIST, ("Elgen", "Elcopy", "Symmetric Model Generation")),
    ("moves nodes", _LIST, ("Nmap", "Imperfection", "Adjust", "Parameter Shape Variation")),
    ("adds or removes elements", _LIST, ("Import", "Model Change", "Periodic Media")),
    ("joins nodes", _JOIN, ("Tie", "Equation", "MPC", "Fastener", "Cyclic Symmetry Model")),
)
# Like loads and supports, these belong to the case file, but a user may take them for the mesh's.
_NOT_APPLIED = (
    "Coupling",
    "Kinematic Coupling",
    "Distributing Coupling",
    "Rigid Body",
    "Embedded Element",
    "Rebar",
    "Rebar Layer",
    "Contact",
    "Contact Pair",
)


def squashed(word: str) -> str:
    return "".join(word.lower().split())


_REFUSED = {squashed(n): (n, does, mend) for does, mend, names in _REFUSALS for n in names}
NOT_APPLIED = {squashed(name): name for name in _NOT_APPLIED}
# The last three are listed so that they are not taken as short for longer ones.
KEYWORDS = (*PARAMETERS, *_REFUSED, *NOT_APPLIED, "parameter", "kinematic", "distributing")


def in_full(word: str, choices: Iterable[str]) -> str:
    """The one choice that `word` is short for; `word` itself if there is not just one."""
    matches = [choice for choice in choices if choice.startswith(word)]
    return matches[0] if len(matches) == 1 else word


def check_supported(keyword: str, options: dict[str, str]) -> None:
    """Refuse a keyword, or a parameter, that would make the mesh other than what is read."""
    if keyword in _REFUSED:
        name, does, mend = _REFUSED[keyword]
        raise MeshingError(f"*{name} is not supported: it {does}", mend)
    for option in options:
        if keyword == "contactpair" and in_full(option, ("adjust", "tied")) in ("adjust", "tied"):
            cause = f"*Contact Pair with {option} is not supported: it moves or joins nodes"
            raise MeshingError(cause, _JOIN)
        # A surface that cannot be read matters only to a case that names it.
        if keyword != "surface" and option not in PARAMETERS.get(keyword, (option,)):
            cause = f"the parameter {option[:40]!r} of *{keyword.capitalize()} is not supported"
            raise MeshingError(cause, _LIST)
