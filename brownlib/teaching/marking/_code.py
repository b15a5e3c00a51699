"""What a notebook's code assigns, found by parsing it. Nothing is evaluated."""

import ast
import re
import warnings
from collections.abc import Iterator
from dataclasses import dataclass

from brownlib.teaching.assignments.class_file import DATA_CELL, ID_VARIABLE
from brownlib.teaching.marking._notebook import Cell

# Longer cells, like those with a syntax error or a magic, are read line by line.
_LONGEST_PARSED = 50_000
_LINE = re.compile(r"""^([ \t]*)answers\[\s*["'](\w+)["']\s*\][ \t]*=(?!=)([^#\n]*)""", re.M)
_NAME = re.compile(r"^student[ \t]*=[ \t]*(.{2,2000})$", re.M)
_ID = re.compile(rf"^{ID_VARIABLE}[ \t]*=[ \t]*(.{{1,2000}})$", re.M)
_OWN_SCOPES = (ast.FunctionDef, ast.Lambda, ast.ClassDef, ast.comprehension)


@dataclass(frozen=True)
class Entry:
    """One `answers[question] = text`. The question is None if only a run would tell which it is.

    `is_direct` is false within a loop, a branch or a function, and for the likes of `+=`.
    """

    question: str | None
    text: str
    cell: Cell
    is_direct: bool = True


def entries(cells: list[Cell]) -> list[Entry]:
    """All that is put into `answers`, from the top of the notebook down."""
    found: list[Entry] = []
    for cell in cells:
        if cell.is_code and "answers" in cell.source:
            tree = _parsed(cell.source)
            found += _by_line(cell) if tree is None else _by_tree(tree, cell)
    return found


def student_name(cells: list[Cell]) -> str | None:
    """The text that is last assigned to `student`."""
    for cell in reversed(cells):
        for text in reversed(_NAME.findall(cell.source) if cell.is_code else []):
            match _parsed(text):
                case ast.Module(body=[ast.Expr(value=ast.Constant(value=str(name)))]):
                    return name
    return None


def student_id(cells: list[Cell]) -> str | None:
    """What the student has typed into class.ipynb, with or without its quotes."""
    typed = [text for cell in cells if cell.is_code for text in _ID.findall(cell.source)]
    return typed[-1].partition("#")[0].strip().strip("\"'“”") if typed else None


def overwritten(cells: list[Cell], given: dict[str, object]) -> list[str]:
    """The given data to which the student's own code assigns something else, outside a function."""
    names = set()
    for cell in cells:
        is_given = _NAME.search(cell.source) or cell.source.startswith(DATA_CELL)
        tree = _parsed(cell.source) if cell.is_code and not is_given else None
        waiting: list[ast.AST] = [tree] if tree else []
        while waiting:
            node = waiting.pop()
            if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
                names.add(node.id)
            elif not isinstance(node, _OWN_SCOPES) and not _keeps_its_value(node, given):
                waiting += ast.iter_child_nodes(node)
    return [name for name in given if name in names]


def _keeps_its_value(node: ast.AST, given: dict[str, object]) -> bool:
    """As in `alpha = 0.3` for the given 0.3, or `series = np.array(series)`."""
    match node:
        case ast.Assign([ast.Name(id=name)], ast.Call(args=[ast.Name(id=argument), *_])):
            return name == argument
        case ast.Assign([ast.Name(id=name)], value):
            return name in given and _literal(value) == given[name]
    return False


def changed(cells: list[Cell], given: dict[str, object]) -> list[str]:
    """The given data that have another value in the cell that names the student."""
    source = next((cell.source for cell in cells if cell.is_code and _NAME.search(cell.source)), "")
    tree, found = _parsed(source), {}
    for statement in tree.body if tree else []:
        match statement:
            case ast.Assign(targets=[ast.Name(id=name)], value=value):
                found[name] = _literal(value)
    return [name for name, value in given.items() if found.get(name, value) != value]


def _literal(node: ast.expr) -> object:
    """The value of a constant or a list. None stands for all else."""
    match node:
        case ast.Constant(value=value):
            return value
        case ast.List(elts=items):
            return [_literal(item) for item in items]
    return None


def _parsed(source: str) -> ast.Module | None:
    if len(source) > _LONGEST_PARSED:
        return None
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        try:
            return ast.parse(source)
        except (SyntaxError, ValueError, RecursionError, MemoryError):
            return None


def _by_line(cell: Cell) -> Iterator[Entry]:
    for indent, question, text in _LINE.findall(cell.source):
        yield Entry(question, text.strip(), cell, is_direct=not indent)


def _by_tree(tree: ast.Module, cell: Cell) -> Iterator[Entry]:
    lines = cell.source.encode().splitlines()

    def text_of(node: ast.expr) -> str:
        """As it was typed, since the tree makes one thing of 52,80 and (52, 80)."""
        line = lines[node.lineno - 1]
        if node.end_lineno != node.lineno:
            return line[node.col_offset :].decode() + " …"
        return line[node.col_offset : node.end_col_offset].decode()

    for statement in tree.body:
        for node in ast.walk(statement):
            is_direct = node is statement and not isinstance(node, ast.AugAssign)
            for question, value in _assigned(node):
                yield Entry(question, text_of(value), cell, is_direct)


def _assigned(node: ast.AST) -> Iterator[tuple[str | None, ast.expr]]:
    """The questions that one statement answers, each with its expression."""
    match node:
        case ast.Assign(targets=targets, value=value):
            for target in targets:
                yield from _paired(target, value)
        case ast.AugAssign(target=target, value=value):
            yield from _paired(target, value)
        case ast.Expr(ast.Call(ast.Attribute(ast.Name(id="answers"), "update"), args, keywords)):
            for argument in args:
                yield from _items(argument)
            yield from ((keyword.arg, keyword.value) for keyword in keywords)


def _paired(target: ast.expr, value: ast.expr) -> Iterator[tuple[str | None, ast.expr]]:
    match target, value:
        case ast.Subscript(ast.Name(id="answers"), key), _:
            yield _question(key), value
        case ast.Name(id="answers"), ast.Call(ast.Name(id="Answers")):
            pass
        case ast.Name(id="answers"), _:
            yield from _items(value)
        case ast.Tuple(targets), ast.Tuple(values) if len(targets) == len(values):
            for each in zip(targets, values, strict=True):
                yield from _paired(*each)
        case ast.Tuple(targets), _:
            for each_target in targets:
                yield from _paired(each_target, value)


def _items(mapping: ast.expr) -> Iterator[tuple[str | None, ast.expr]]:
    if isinstance(mapping, ast.Dict):
        yield from zip(map(_question, mapping.keys), mapping.values, strict=True)
    else:
        yield None, mapping


def _question(key: ast.expr | None) -> str | None:
    return key.value if isinstance(key, ast.Constant) and isinstance(key.value, str) else None
