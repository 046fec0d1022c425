import doctest
import inspect
import re

import pytest
from support import ROOT, command

import seqcmp


def public():
    yield "seqcmp", seqcmp
    for name in seqcmp.__all__:
        item = getattr(seqcmp, name)
        yield name, item
        for member in vars(item) if inspect.isclass(item) else ():
            if not member.startswith("_"):
                yield f"{name}.{member}", getattr(item, member)


def run(name, text, names):
    test = doctest.DocTestParser().get_doctest(text, names, name, name, 0)
    return doctest.DocTestRunner().run(test)


@pytest.mark.parametrize(("name", "item"), list(public()))
def test_each_public_name_has_a_docstring_whose_examples_hold(name, item):
    assert item.__doc__
    assert not run(name, item.__doc__, dict(vars(seqcmp))).failed


def test_the_examples_of_the_manual_hold():
    page = (ROOT / "README.md").read_text() + (ROOT / "docs/python.md").read_text()
    result = run("python.md", "\n".join(re.findall(r"```pycon\n(.*?)```", page, re.DOTALL)), {})
    assert result.attempted > 20 and not result.failed


def test_the_version_is_the_commands():
    assert command("--version").split()[1] == seqcmp.__version__
