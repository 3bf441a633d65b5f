"""Following a message that names an option gives the right network, in Python and as a command.

The last tests read the reader's source, and fail for a message that no case here follows.
"""

import ast
import inspect
import json
import re
from pathlib import Path
from typing import NamedTuple

import pytest
import xlwt

import mutlib.networks
from mutlib import InputError, read_network
from mutlib.cli import main
from mutlib.papers.facultative import network_report
from mutlib.papers.facultative.network_report import READER_OPTIONS

OPTION = "|".join(READER_OPTIONS)
LEAVE_OUT = None

PLANTS = ("Trèfle blanc", "Rosa canina", "Salix alba")
POLLINATORS = ("Osmia bicornis", "Eristalis tenax", "Pieris rapae")
WEIGHTS = [[5, 2, 0], [1, 0, 3], [0, 6, 1]]
ONES = [[1, 1, 0], [1, 0, 1], [0, 1, 1]]
PLANT_NUMBERS, POLLINATOR_NUMBERS = ("11", "12", "13"), ("21", "22", "23")
MADE_UP_PLANTS = ("plant 1", "plant 2", "plant 3")
MADE_UP_POLLINATORS = ("pollinator 1", "pollinator 2", "pollinator 3")


class Case(NamedTuple):
    """A file, the advice to follow, the right network, and the options that drew the advice."""

    content: str | bytes | dict
    advice: dict
    plants: tuple = PLANTS
    pollinators: tuple = POLLINATORS
    weights: list = WEIGHTS
    given: dict | None = None


def lines(*rows):
    return "".join(",".join(map(str, row)) + "\n" for row in rows)


def matrix(corner="", plants=PLANTS, pollinators=POLLINATORS, weights=WEIGHTS, **before):
    """Write a matrix, with further columns between the names and the weights."""
    extra = list(zip(*before.values(), strict=True)) or [()] * len(plants)
    rows = ([p, *e, *w] for p, e, w in zip(plants, extra, weights, strict=True))
    return lines([corner, *before, *pollinators], *rows)


def edges(header, template="{p},{a},{w}", plants=PLANTS, pollinators=POLLINATORS):
    rows = [
        template.format(p=plants[i], a=pollinators[j], w=w, group=("Bee", "Other", "Other")[j])
        for i, row in enumerate(WEIGHTS)
        for j, w in enumerate(row)
        if w
    ]
    return "\n".join([header] * bool(header) + rows) + "\n"


def sheet(text):
    return [line.split(",") for line in text.splitlines()]


def with_species(*added):
    """Return the right network if the columns added before the others are species."""
    weights = [[*(cells[i] for _, cells in added), *row] for i, row in enumerate(WEIGHTS)]
    return {"pollinators": (*(name for name, _ in added), *POLLINATORS), "weights": weights}


MATRIX, EDGES = matrix(), edges("plant,pollinator,visits")
NUMBERED = {"plants": PLANT_NUMBERS, "pollinators": POLLINATOR_NUMBERS}
MADE_UP = {"plants": MADE_UP_PLANTS, "pollinators": MADE_UP_POLLINATORS}
BUDS, STEMS = ("Buds", (120, 35, 60)), ("Rods", (9, 14, 11))
WITH_BUDS, WITH_BOTH = matrix(**dict([BUDS])), matrix(**dict([BUDS, STEMS]))
DENSE = [[5, 2, 7], [1, 0, 3], [4, 6, 1]]
COUNTING = [[1, 5, 2, 0], [2, 1, 0, 3], [3, 0, 6, 1], [4, 0, 0, 2]]
FOUR_PLANTS = (*MADE_UP_PLANTS, "plant 4")
HABITS = matrix("name", habit=("low herb", "tall shrub", "small tree"))
BOTH = {"plant": "kasvi", "pollinator": "vieras"}
PAIRS = [link[:2] for link in sheet(EDGES)[1:]]
THOUSANDS = MATRIX.replace(",", ";").replace("5", "1,005")

CASES = {
    # Numbers alone
    "numbers are weights": Case(lines(*DENSE), {"names": False}, weights=DENSE, **MADE_UP),
    "numbers are names": Case(matrix(99, **NUMBERED), {"names": True}, **NUMBERED),
    "numbers are links": Case(edges("", **NUMBERED), {"layout": "edges"}, **NUMBERED),
    "numbers with a running column": Case(
        lines(*COUNTING),
        {"ignore": "column 1"},
        FOUR_PLANTS,
        MADE_UP_POLLINATORS,
        [row[1:] for row in COUNTING],
    ),
    "numbers that count up by chance": Case(
        lines(*COUNTING),
        {"names": False},
        FOUR_PLANTS,
        (*MADE_UP_POLLINATORS, "pollinator 4"),
        COUNTING,
    ),
    # Numbers where names should be
    "no names for the rows": Case(
        lines(POLLINATORS, *DENSE), {"unnamed": "rows"}, MADE_UP_PLANTS, weights=DENSE
    ),
    "no names for the columns": Case(
        MATRIX.split("\n", 1)[1], {"unnamed": "columns"}, pollinators=MADE_UP_POLLINATORS
    ),
    "numbered plants": Case(matrix("Tree", PLANT_NUMBERS), {"plant": "Tree"}, PLANT_NUMBERS),
    "numbered pollinators in the rows": Case(
        matrix("Tag", POLLINATOR_NUMBERS, PLANTS, zip(*WEIGHTS, strict=True)),
        {"pollinator": "Tag"},
        pollinators=POLLINATOR_NUMBERS,
    ),
    "numbered columns": Case(
        matrix("June", pollinators=POLLINATOR_NUMBERS),
        {"layout": "matrix"},
        pollinators=POLLINATOR_NUMBERS,
    ),
    "numbered links": Case(
        edges("kasvi,vieras,individuals", **NUMBERED), {"layout": "edges"}, **NUMBERED
    ),
    # Margins
    "a margin": Case(WITH_BUDS, {"ignore": "Buds"}),
    "a species like a margin": Case(WITH_BUDS, {"names": True}, **with_species(BUDS)),
    "two margins": Case(WITH_BOTH, {"ignore": ("Buds", "Rods")}),
    "two species like margins": Case(WITH_BOTH, {"names": True}, **with_species(BUDS, STEMS)),
    "a second margin": Case(WITH_BOTH, {"ignore": ("Rods", "Buds")}, given={"ignore": "Rods"}),
    "a label that cannot be pasted": Case(
        WITH_BUDS.replace("Buds", "$Buds'"), {"ignore": "column 2"}
    ),
    "a species like a margin, and a total": Case(
        WITH_BUDS + "Total,215,6,8,4\n", {"names": True, "ignore": "Total"}, **with_species(BUDS)
    ),
    "a total that does not add up": Case(MATRIX + "Total,60,8,9\n", {"ignore": "Total"}),
    "a species called Total": Case(
        MATRIX.replace(PLANTS[2], "Total"), {"names": True}, (*PLANTS[:2], "Total")
    ),
    "a species labelled as a margin": Case(
        MATRIX.replace(PLANTS[2], "Degree"), {"names": True}, (*PLANTS[:2], "Degree")
    ),
    "a species labelled as a margin, and a margin": Case(
        matrix(Abundance=BUDS[1]).replace(PLANTS[2], "Degree"),
        {"names": True, "ignore": "Abundance"},
        (*PLANTS[:2], "Degree"),
    ),
    "a mistyped margin": Case(WITH_BUDS, {"ignore": "column 2"}, given={"ignore": "Bugs"}),
    "two margins with one label": Case(
        WITH_BOTH.replace("Rods", "Buds"),
        {"ignore": ("column 2", "column 3")},
        given={"ignore": "Buds"},
    ),
    "a column of remarks": Case(
        matrix(pollinators=(*POLLINATORS, "Huom"), weights=[[*w, "wet"] for w in WEIGHTS]),
        {"ignore": "Huom"},
        given={"layout": "matrix"},
    ),
    "links taken for a matrix": Case(
        edges("plant,vieras,visits,tapa", "{p},{a},{w},", pollinators=POLLINATOR_NUMBERS).replace(
            ",\n", ",netted\n", 1
        ),
        {"layout": "edges"},
        pollinators=POLLINATOR_NUMBERS,
    ),
    # Which side, and which columns
    "sides swapped": Case(
        matrix("pollinator", POLLINATORS, PLANTS, zip(*WEIGHTS, strict=True)),
        {"rows": "pollinators"},
    ),
    "two columns of plants' names": Case(HABITS, {"plant": "name"}, given={"layout": "matrix"}),
    "two columns of pollinators' names": Case(
        matrix("name", POLLINATORS, PLANTS, zip(*WEIGHTS, strict=True), kind=("a b", "c d", "e f")),
        {"pollinator": "name"},
        given={"layout": "matrix"},
    ),
    "a matrix taken for links": Case(
        matrix("name", order=("Fabales", "Rosales", "Malpighiales")), {"layout": "matrix"}
    ),
    "a matrix with three columns of words": Case(
        matrix("name", order=("Fabales", "Rosales", "Malpighiales"), tribe=("aa", "bb", "cc")),
        {"layout": "matrix"},
    ),
    "unknown headings": Case(
        edges("ruutu,kasvi,vieras,kpl", "Aa,{p},{a},{w}"), {**BOTH, "weight": "kpl"}
    ),
    "a mistyped heading": Case(
        edges("plant,pollinator,kpl"), {"weight": "kpl"}, given={"weight": "kpm"}
    ),
    "a header like a link": Case(edges("kasvi,vieras", "{p},{a}"), BOTH, weights=ONES),
    "two columns headed as plants": Case(
        edges("plant,flower,pollinator,visits", "{p},pink,{a},{w}"), {"plant": "plant"}
    ),
    "species beside their groups": Case(
        edges("plant,sample id,kind,visits", "{p},{a},{group},{w}"), {"pollinator": "sample id"}
    ),
    "two columns of weights": Case(
        edges("plant,pollinator,visits,count", "{p},{a},{w},9"), {"weight": "visits"}
    ),
    "two columns, of no weights": Case(
        edges("plant,pollinator,aa,bb", "{p},{a},{w},9"), {"weight": False}, weights=ONES
    ),
    "unknown weights": Case(edges("plant,pollinator,kpl"), {"weight": "kpl"}),
    "unknown numbers": Case(edges("plant,pollinator,kpl"), {"weight": False}, weights=ONES),
    "row numbers that were sorted": Case(
        "No.,plant,pollinator\n"
        + lines(*([n, *link] for n, link in zip("245136", PAIRS, strict=True))),
        {"weight": False},
        weights=ONES,
    ),
    "counts with no heading": Case(edges("", "{w},{p},{a}"), {"weight": "column 1"}),
    "a link like a total": Case(
        EDGES + "Ivy,Moth,18\n",
        {"names": True},
        (*PLANTS, "Ivy"),
        (*POLLINATORS, "Moth"),
        [*([*row, 0] for row in WEIGHTS), [0, 0, 0, 18]],
    ),
    "links like subtotals": Case(
        EDGES + lines(*([p, "Moth", sum(row)] for p, row in zip(PLANTS, WEIGHTS, strict=True))),
        {"names": True},
        pollinators=(*POLLINATORS, "Moth"),
        weights=[[*row, sum(row)] for row in WEIGHTS],
    ),
    # Missing values
    "NA in a matrix": Case(MATRIX.replace("0", "NA"), {"missing": "zero"}),
    "a blank weight": Case(EDGES + f"{PLANTS[0]},{POLLINATORS[2]},\n", {"missing": "zero"}),
    "a blank name": Case(EDGES + f"{PLANTS[0]},,1\n", {"missing": "zero"}),
    "a formula that gives nothing": Case(
        {"Data": sheet(MATRIX.replace("0", '=""'))}, {"missing": "zero"}
    ),
    # Decimal marks, encodings and sheets
    "a decimal comma": Case(THOUSANDS, {"decimal": ","}, weights=[[1.005, 2, 0], *WEIGHTS[1:]]),
    "a thousands comma": Case(THOUSANDS, {"decimal": "."}, weights=[[1005, 2, 0], *WEIGHTS[1:]]),
    "the wrong decimal mark": Case(
        MATRIX.replace("5", "5.0"), {"decimal": "."}, given={"decimal": ","}
    ),
    "the wrong encoding": Case(
        MATRIX.encode("cp1252"), {"encoding": "cp1252"}, given={"encoding": "utf-8"}
    ),
    "no such encoding": Case(MATRIX, {"encoding": "utf-8"}, given={"encoding": "unicode"}),
    "an encoding that is not Western": Case(MATRIX.encode("mac_roman"), {"encoding": "mac_roman"}),
    "an encoding taken for Western": Case(
        MATRIX.replace("è", "ř").encode("cp1250"),
        {"encoding": "cp1250"},
        ("Trřfle blanc", *PLANTS[1:]),
    ),
    "an encoding that is UTF-8 here and there": Case(
        MATRIX.replace("Rosa", "RÓŻA").replace("è", "ř").encode("cp1250"),
        {"encoding": "cp1250"},
        ("Trřfle blanc", "RÓŻA canina", PLANTS[2]),
    ),
    "several sheets": Case({"May": sheet(WITH_BUDS), "June": sheet(MATRIX)}, {"sheet": "June"}),
    "a mistyped sheet": Case({"June": sheet(MATRIX)}, {"sheet": "June"}, given={"sheet": "Jun"}),
    # Options that do not go together
    "a sheet of a text file": Case(MATRIX, {"sheet": LEAVE_OUT}, given={"sheet": "June"}),
    "no names, yet plants": Case(
        EDGES, {"names": LEAVE_OUT}, given={"names": False, "plant": "plant"}
    ),
    "a matrix, yet weights": Case(
        MATRIX, {"weight": LEAVE_OUT}, given={"layout": "matrix", "weight": "n"}
    ),
    "a matrix, yet both sides": Case(
        MATRIX, dict.fromkeys(BOTH, LEAVE_OUT), given={"layout": "matrix", **BOTH}
    ),
    "one edge, yet links": Case(
        EDGES, {"unnamed": LEAVE_OUT}, given={"unnamed": "rows", "layout": "edges"}
    ),
    "an empty heading": Case(EDGES, {"plant": "plant"}, given={"plant": " "}),
}
#: The command's parser lets no such value through.
PYTHON_CASES = {
    "no such layout": Case(EDGES, {"layout": "edges"}, given={"layout": "list"}),
    "a sheet by number": Case({"June": sheet(MATRIX)}, {"sheet": "June"}, given={"sheet": 1}),
}


def write(folder, content):
    file = folder / "meadow"
    if isinstance(content, dict):
        book = xlwt.Workbook()
        for name, rows in content.items():
            cells = book.add_sheet(name)
            for i, row in enumerate(rows):
                for j, cell in enumerate(row):
                    if cell:
                        cells.write(i, j, xlwt.Formula(cell[1:]) if cell[0] == "=" else cell)
        book.save(file)
    else:
        file.write_bytes(content if isinstance(content, bytes) else content.encode())
    return file


def followed(case):
    options = (case.given or {}) | case.advice
    return {name: value for name, value in options.items() if value is not LEAVE_OUT}


def python_says(file, case):
    try:
        return "\n".join(read_network(file, **case.given or {}).notes)
    except InputError as error:
        return str(error).replace(str(file), "")


def command_says(file, options, capsys):
    arguments = [word for name, value in options.items() for word in flags(name, value)]
    code = main(["network", str(file), *arguments])
    return code, "".join(capsys.readouterr()).replace(str(file), "")


def flags(name, value):
    if isinstance(value, bool):
        return [f"--{name}" if value else f"--no-{name}"]
    values = [value] if isinstance(value, str) else value
    return [word for each in values for word in (f"--{name}", each)]


def keyword(name, value):
    """Return an option with its value, as a message writes it."""
    text = repr(value) if isinstance(value, bool) else json.dumps(value)
    return f"`{name}={text}`".replace("[", "(").replace("]", ")")


def assert_right(network, case):
    assert (network.plants, network.pollinators) == (case.plants, case.pollinators)
    assert network.weights.tolist() == case.weights


@pytest.mark.parametrize("name", CASES | PYTHON_CASES)
def test_advice_gives_the_right_network_in_python(tmp_path, name):
    case = (CASES | PYTHON_CASES)[name]
    file = write(tmp_path, case.content)
    said = python_says(file, case)
    for option, value in case.advice.items():
        # Only an option that was given may be named without its value, or be left unnamed.
        named = keyword(option, value) in said or f"`{option}`" in said
        assert named or (option in (case.given or {}) and said.startswith(("Cannot", "`", option)))
    assert_right(read_network(file, **followed(case)), case)


@pytest.mark.parametrize("name", CASES)
def test_advice_gives_the_right_network_in_the_command(tmp_path, capsys, monkeypatch, name):
    case, networks = CASES[name], []

    def remember(*arguments, **options):
        networks.append(read_network(*arguments, **options))
        return networks[-1]

    monkeypatch.setattr(network_report, "read_network", remember)
    file = write(tmp_path, case.content)
    _, said = command_says(file, case.given or {}, capsys)
    assert "`" not in said
    in_python = python_says(file, case)
    for option, value in case.advice.items():
        if keyword(option, value) in in_python:
            words = [f'"{word}"' if " " in word else word for word in flags(option, value)]
            assert " ".join(words) in said
        elif f"`{option}`" in in_python:
            assert f"--{option}" in said
    assert command_says(file, followed(case), capsys)[0] == 0
    assert_right(networks[-1], case)


class Wording(NamedTuple):
    """A string in the source that is part of some advice, with {} for what is filled in."""

    place: str
    text: str

    def is_in(self, message):
        return re.search(".*".join(map(re.escape, self.text.split("{}"))), message)

    @property
    def options(self):
        return set(re.findall(rf"(?:`|--)((?:{OPTION})\b(?:=True|=False)?)", self.text))


def strings(node):
    """Yield the strings in an expression, each f-string as one, then those inside its braces."""
    if isinstance(node, ast.JoinedStr):
        yield "".join(
            part.value if isinstance(part, ast.Constant) else "{}" for part in node.values
        )
        for part in node.values:
            if isinstance(part, ast.FormattedValue):
                yield from strings(part.value)
    elif isinstance(node, ast.Constant) and isinstance(node.value, str):
        yield node.value
    else:
        for child in ast.iter_child_nodes(node):
            yield from strings(child)


def advice_in(source, file):
    """Return the wording of each statement that names an option, itself or through a variable."""
    # The checks of the options' own values begin with the option's name.
    own_name = r"|^\{\} must " if file == "options.py" else ""
    names_option = re.compile(rf"(`|--)({OPTION})\b|`\{{|\b({OPTION})=|^({OPTION}) must {own_name}")
    tree = ast.parse(source)
    function_of = {
        statement: function.name
        for function in ast.walk(tree)
        if isinstance(function, ast.FunctionDef)
        for statement in ast.walk(function)
    }
    statements = [
        node
        for node in ast.walk(tree)
        if isinstance(node, ast.Raise | ast.Return | ast.Assign | ast.AnnAssign | ast.AugAssign)
        or (isinstance(node, ast.Expr) and not isinstance(node.value, ast.Constant))
    ]
    found, carriers = [], set()
    while new := [
        statement
        for statement in statements
        if statement not in found
        and (any(map(names_option.search, strings(statement))) or names_in(statement) & carriers)
    ]:
        found += new
        for statement in new:
            if isinstance(statement, ast.Assign):
                carriers |= names_in(statement.targets[0], ast.Store)
            elif isinstance(statement, ast.Return) and "InputError" not in names_in(statement):
                carriers.add(function_of[statement])
    return [
        Wording(f"{file}:{statement.lineno}", text)
        for statement in found
        for text in strings(statement)
        if names_option.search(text) or len(text.split()) > 3
    ]


def names_in(node, use=ast.Load):
    names = (child for child in ast.walk(node) if isinstance(child, ast.Name))
    return {name.id for name in names if isinstance(name.ctx, use)}


def not_followed(wordings, messages):
    """Return each wording that no case draws, or with an option that none of those follows."""
    gaps = []
    for wording in wordings:
        drawn = [options for message, options in messages if wording.is_in(message)]
        if not drawn or wording.options - set().union(*drawn):
            gaps.append(wording)
    return gaps


@pytest.fixture
def messages(tmp_path, capsys):
    """What each case is told, and the options that it then follows."""
    found = []
    for name, case in (CASES | PYTHON_CASES).items():
        file = write(tmp_path, case.content)
        values = {
            option: case.given[option] if value is LEAVE_OUT else value
            for option, value in case.advice.items()
        }
        options = {f"{o}={v}" if isinstance(v, bool) else o for o, v in values.items()}
        found.append((python_says(file, case), options))
        if name in CASES:
            found.append((command_says(file, case.given or {}, capsys)[1], options))
    return found


def test_every_message_that_names_an_option_is_followed(messages):
    files = sorted(Path(mutlib.networks.__file__).parent.glob("*.py"))
    wordings = [w for file in files for w in advice_in(file.read_text("utf-8"), file.name)]
    # The rest of that module only rewrites the reader's messages.
    for step in (network_report.report, network_report._describe):
        wordings += advice_in(inspect.getsource(step), step.__name__)
    assert {option.split("=")[0] for w in wordings for option in w.options} == set(READER_OPTIONS)
    gaps = not_followed(wordings, messages)
    assert not gaps, "\n".join(f"No case follows {gap.place}: {gap.text}" for gap in gaps)


@pytest.mark.parametrize(
    "source",
    [
        'raise InputError("the file is odd. Give `sheet`.")',
        'notes.append(f"Row {n} is odd; if so, give `{option}`.")',
        'HINT = "Choose one with `sheet`."\nraise InputError(f"this file is very odd. {HINT}")',
        'def hint():\n return "`names=True`"\nraise InputError(f"it is very odd; give {hint()}")',
    ],
)
def test_a_new_message_would_be_noticed(messages, source):
    assert not_followed(advice_in(source, "new.py"), messages)
