"""Count the assertions that a check has passed, so that one which decided nothing is known.

During `verify`, files of checks and the user's own modules are compiled with a count after each
`assert`. A call to a library's `assert_*`, `raises` or `warns` counts too, and so does a branch
that guards a failure. Counting by a trace function would slow every check down. The same pass puts
in the calls to `guards`.
"""

import ast
import sys
import sysconfig
from collections.abc import Iterable, Sequence
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from importlib.util import spec_from_file_location
from pathlib import Path
from types import CodeType, ModuleType
from typing import Any

import sympy as sp
from _pytest.assertion.rewrite import rewrite_asserts

from thresholdnet.checks import guards

_HOOK = "@thresholdnet"  # the name of this module inside a counted one, which no code can shadow
_ASSERTING = ("assert", "raises", "warns", "deprecated_call", "Raises")
_CONNECTIVES = ("And", "Or", "Not", "Implies", "Equivalent", "Xor")
_ORDERS = {ast.Lt: "lt", ast.LtE: "le", ast.Gt: "gt", ast.GtE: "ge"}
_ALWAYS_TRUE = (ast.Constant, ast.Tuple, ast.GeneratorExp, ast.Lambda, ast.JoinedStr)

passed = 0


def count() -> None:
    global passed
    passed += 1


def _called(function: Any) -> Any:
    """Wrap a called function: count a library's assertion, and test a SymPy relation numerically.
    Return any other function unchanged."""
    if isinstance(function, type) and issubclass(function, sp.core.relational.Relational):
        return lambda *sides, **options: guards.confirmed(
            function, sides, function(*sides, **options)
        )
    inner = getattr(function, "func", function) if hasattr(function, "keywords") else function
    name = getattr(inner, "__name__", "")
    if not str(name).startswith(_ASSERTING) or _HOOK in getattr(inner, "__globals__", ()):
        return function

    def counted(*arguments: Any, **options: Any) -> Any:
        result = function(*arguments, **options)
        count()
        return result

    return counted


def _hook(name: str, *arguments: ast.expr) -> ast.Call:
    return ast.Call(ast.Attribute(ast.Name(_HOOK, ast.Load()), name, ast.Load()), [*arguments], [])


def _guard(name: str, at: ast.expr, *arguments: ast.expr) -> ast.expr:
    module = ast.Attribute(ast.Name(_HOOK, ast.Load()), "guards", ast.Load())
    return ast.copy_location(
        ast.Call(ast.Attribute(module, name, ast.Load()), [*arguments], []), at
    )


def _name(node: ast.AST | None) -> str:
    node = node.func if isinstance(node, ast.Call) else node
    return str(getattr(node, "id", None) or getattr(node, "attr", ""))


def _is_guard(call: ast.Call) -> bool:
    return _name(getattr(getattr(call.func, "value", None), "value", None)) == _HOOK


def _is_whole(node: ast.expr) -> bool:
    return isinstance(node, ast.Constant) and isinstance(node.value, int)


def _is_failure(node: ast.stmt) -> bool:
    if isinstance(node, ast.Assert):
        return isinstance(node.test, ast.Constant) and not node.test.value
    if isinstance(node, ast.Raise):
        return _name(node.exc) == "AssertionError"
    return isinstance(node, ast.Expr) and _name(node.value) == "fail"


def _guarded(node: ast.expr) -> ast.expr:
    match node:
        case ast.Compare(left, [ast.Eq() | ast.NotEq() as op], [right]):
            name = ast.Constant("eq" if isinstance(op, ast.Eq) else "ne")
            return _guard("equality", node, name, left, right)
    return node


def _is_idle(test: ast.expr) -> bool:
    """Return whether an assert's test is true by its form alone, as in `x == 1 or 2`."""
    if isinstance(test, ast.BoolOp):
        return (any if isinstance(test.op, ast.Or) else all)(map(_is_idle, test.values))
    return isinstance(test, _ALWAYS_TRUE) and bool(getattr(test, "value", True))


def _decisive(test: ast.expr) -> ast.expr:
    """Wrap an assert's test in guards. A comparison or a negation needs none."""
    if isinstance(test, ast.BoolOp):
        test.values = [*map(_decisive, test.values)]
    match test:
        case ast.Call(function, [items], []) if _name(test) in ("all", "any"):
            return _guard("quantified", test, function, items)
    plain = isinstance(test, ast.BoolOp | ast.Compare | ast.Constant)
    negation = isinstance(test, ast.UnaryOp) and isinstance(test.op, ast.Not)
    return test if plain or negation else _guard("asserted", test, test)


class _Counting(ast.NodeTransformer):
    def visit_Assert(self, node: ast.Assert) -> Any:
        counted = ast.copy_location(ast.Expr(_hook("count")), node)
        idle = _is_idle(node.test)
        match node.test:
            case ast.Compare(left, [op], [right]) if type(op) in _ORDERS:
                # pytest shows the two sides of a comparison only if it stays one.
                names = [ast.Name(name, ast.Load()) for name in ("@left", "@right")]
                targets = ast.Tuple([ast.Name(x.id, ast.Store()) for x in names], ast.Store())
                sides = ast.Tuple([self.visit(left), self.visit(right)], ast.Load())
                tried = _guard("ordered", node.test, ast.Constant(_ORDERS[type(op)]), *names)
                node.test = ast.copy_location(ast.Compare(names[0], [op], [names[1]]), node.test)
                before = (ast.Assign([targets], sides), ast.Expr(tried))
                return [*(ast.copy_location(x, node) for x in before), node, counted]
        node.test = self.visit(_decisive(node.test))
        return node if idle else [node, counted]

    def visit_Compare(self, node: ast.Compare) -> Any:
        self.generic_visit(node)
        if len(node.ops) > 1 or type(node.ops[0]) not in _ORDERS:
            return node
        name = ast.Constant(_ORDERS[type(node.ops[0])])
        return _guard("ordered", node, name, node.left, node.comparators[0])

    def visit_If(self, node: ast.If | ast.Try) -> Any:
        handlers = (line for handler in getattr(node, "handlers", ()) for line in handler.body)
        guarding = any(map(_is_failure, (*node.body, *node.orelse, *handlers)))
        counting = [ast.copy_location(ast.Expr(_hook("count")), node)] if guarding else []
        return [*counting, self.generic_visit(node)]

    visit_Try = visit_If

    def visit_Call(self, node: ast.Call) -> Any:
        if _name(node) in _CONNECTIVES:
            node.args = [*map(_guarded, node.args)]
        self.generic_visit(node)
        if _is_guard(node):
            return node
        node.func = ast.copy_location(_hook("_called", node.func), node)
        return node

    def visit_BinOp(self, node: ast.BinOp) -> Any:
        if isinstance(node.op, ast.BitAnd | ast.BitOr | ast.RShift):
            node.left, node.right = _guarded(node.left), _guarded(node.right)
        self.generic_visit(node)
        if isinstance(node.op, ast.Pow) and not _is_whole(node.right):
            return _guard("raised", node, node.left, node.right)
        return node


class _Loader(SourceFileLoader):
    """A loader that keeps no bytecode, which plain Python and pytest would take for their own."""

    def get_code(self, fullname: str) -> CodeType:
        source = self.get_data(self.path)
        tree = ast.fix_missing_locations(_Counting().visit(ast.parse(source, self.path)))
        rewrite_asserts(tree, source, self.path)  # pytest's, for the values in a failure's message
        return compile(tree, self.path, "exec", dont_inherit=True)

    def exec_module(self, module: ModuleType) -> None:
        setattr(module, _HOOK, sys.modules[__name__])
        super().exec_module(module)


class _Finder:
    """An import hook for the files of checks, and all code that is neither installed nor ours."""

    def __init__(self, asked: Iterable[Path]) -> None:
        self.asked = list(asked)
        self.libraries = [Path(sysconfig.get_path("stdlib")), Path(__file__).parents[1]]

    def wants(self, file: Path) -> bool:
        installed = {"site-packages", "dist-packages"} & set(file.parts)
        theirs = not installed and not any(map(file.is_relative_to, self.libraries))
        return theirs or any(map(file.is_relative_to, self.asked))

    def find_spec(
        self, fullname: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        spec = PathFinder.find_spec(fullname, path, target) or _dotted(fullname, path)
        if not spec or type(spec.loader) is not SourceFileLoader:
            return None
        spec.loader = _Loader(fullname, str(spec.origin))
        return spec if self.wants(Path(str(spec.origin))) else None


def _dotted(fullname: str, path: Sequence[str] | None) -> ModuleSpec | None:
    """Find a module like thm-5.1.py, which pytest names with an underscore for the dot."""
    files = (file for folder in path or () for file in Path(folder).glob("*.*.py"))
    named = (file for file in files if file.stem.replace(".", "_") == fullname.rpartition(".")[2])
    return next((spec_from_file_location(fullname, file) for file in named), None)


def install(checks: Iterable[Path]) -> None:
    """Count assertions from now on, in these paths and in the user's modules that they import."""
    sys.meta_path.insert(0, _Finder(checks))
