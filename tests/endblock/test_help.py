"""What `help()` shows for each public name, with its example run."""

import doctest
import inspect

import pytest

import classical
import endblock

PUBLIC = {
    f"{module.__name__}.{name}": getattr(module, name)
    for module in (endblock, classical)
    for name in module.__all__
}
PUBLIC |= {
    f"{kind.__name__}.{name}": method
    for kind in (endblock.Result, classical.Stress)
    for name, method in inspect.getmembers(kind, inspect.isfunction)
    if not name.startswith("_")
}


@pytest.mark.parametrize("thing", [endblock, *PUBLIC.values()], ids=["endblock", *PUBLIC])
def test_example_runs(thing, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = dict(vars(inspect.getmodule(thing)))
    example = doctest.DocTestParser().get_doctest(thing.__doc__, names, thing.__name__, None, 0)
    failed, tried = doctest.DocTestRunner().run(example)
    assert (failed, tried > 0) == (0, True)


@pytest.mark.parametrize("name", [n for n, thing in PUBLIC.items() if inspect.isfunction(thing)])
def test_arguments_and_result_are_described(name):
    text = PUBLIC[name].__doc__
    assert "Returns:" in text
    assert [p for p in inspect.signature(PUBLIC[name]).parameters if p not in text + "self"] == []
