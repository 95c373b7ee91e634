"""Write docs/api.md from the docstrings: `python -m docs.make_api`."""

import ast
import inspect
import re
import sys
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any

import explorer

PAGE = Path(__file__).with_name("api.md")
# Public in Python's sense, but only the package itself has a use for them.
INTERNAL = {
    "Decision": {"numbers"},
    "Diagnosis": {"history", "occupancy", "tracing"},
    "FailedCall": {"definitions", "expression"},
    "FrontShape": {"lp_formula", "mesh", "of_all"},
    "MissingRegion": {"core", "rows"},
    "RuleError": {"in_generation"},
    "Run": {"add", "empty", "rule_of", "step"},
    "RunSpec": {
        "checked",
        "determinants",
        "entry",
        "from_dict",
        "made_elsewhere",
        "plan",
        "was_planned_with",
    },
    "Yardstick": {"indicators"},
}
INTRODUCTION = """# Python reference

Every name in `explorer`, and then the objects that they return. `python -m docs.make_api` writes
this page from the docstrings. `Floats`, `Ints` and `Bools` are NumPy arrays, and the
[glossary](glossary.md) explains the terms.
"""


@cache
def definition(thing: Any) -> Any:
    tree = ast.parse(inspect.getsource(sys.modules[thing.__module__]))
    return next(node for node in tree.body if getattr(node, "name", "") == thing.__name__)


def members(cls: type) -> Iterator[tuple[str, ast.AST]]:
    for node in definition(cls).body:
        name = node.target.id if isinstance(node, ast.AnnAssign) else getattr(node, "name", "_")
        if not name.startswith("_") and name not in INTERNAL.get(cls.__name__, ()):
            yield name, node


def returned_by(thing: Any) -> Iterator[type]:
    """The package's classes that a function returns, or a class holds or returns."""
    nodes = [node for _, node in members(thing)] if inspect.isclass(thing) else [definition(thing)]
    for node in nodes:
        annotation = node.annotation if isinstance(node, ast.AnnAssign) else node.returns
        for word in re.findall(r"\w+", ast.unparse(annotation)):
            found = vars(sys.modules[thing.__module__]).get(word)
            if inspect.isclass(found) and found.__module__.startswith("explorer."):
                yield found


def documented() -> list[Any]:
    """The public names, followed by all that can be reached through what they return."""
    things = [getattr(explorer, name) for name in explorer.__all__]
    for thing in things:
        things += [found for found in dict.fromkeys(returned_by(thing)) if found not in things]
    return things


def signature(node: ast.FunctionDef, name: str = "") -> str:
    arguments = re.sub(r"^(self|cls)(, )?", "", ast.unparse(node.args)).replace("=", " = ")
    result = "" if name else f" -> {ast.unparse(node.returns)}"
    return f"{name or node.name}({arguments}){result}".replace("'", '"')


def prose(node: Any) -> str:
    """A docstring as Markdown: its Args and Attributes as lists, its doctest as code."""
    text, prompt, example = (ast.get_docstring(node) or "").partition(">>> ")
    text = re.sub(r"\n {8}", " ", text)
    text = re.sub(r"^(Args|Attributes):\n", "", text, flags=re.M)
    text = text.replace("Returns:\n    ", "Returns: ")
    text = re.sub(r"^ {4}([\w, ]+):", r"- `\1`:", text, flags=re.M)
    return text.strip() + (f"\n\n```pycon\n{prompt}{example}\n```" if prompt else "")


def member_row(name: str, node: Any) -> str:
    if isinstance(node, ast.AnnAssign):
        head, text = f"{name}: {ast.unparse(node.annotation)}", ""
    else:
        is_property = any("property" in ast.unparse(each) for each in node.decorator_list)
        head = f"{name}: {ast.unparse(node.returns)}" if is_property else signature(node)
        text = " ".join((ast.get_docstring(node) or "").partition(">>>")[0].split())
    return f"- `{head}`" + (f": {text}" if text else "")


def section(thing: Any) -> str:
    node, name = definition(thing), thing.__name__
    parts = [f"## {'explorer.' * (name in explorer.__all__)}{name}"]
    if not inspect.isclass(thing):
        return "\n\n".join([*parts, f"```python\n{signature(node)}\n```", prose(node)])
    text = prose(node)
    described = re.findall(r"\w+", " ".join(re.findall(r"^- `(.*?)`:", text, flags=re.M)))
    rows = [member_row(*member) for member in members(thing) if member[0] not in described]
    rows += [f"- `{value}`" for value in getattr(thing, "__members__", ())]
    return "\n\n".join(filter(None, [*parts, text, "\n".join(rows)]))


def page() -> str:
    return "\n".join([INTRODUCTION, *(f"{section(thing)}\n" for thing in documented())])


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
