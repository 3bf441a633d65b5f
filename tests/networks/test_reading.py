"""Files as people save them give the clean result, or an error that names the cause."""

import datetime
import re
import zipfile

import numpy as np
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mutlib import InputError
from mutlib.networks.cells import MAX_BYTES, MAX_CELLS, MAX_ROWS, MAX_UNPACKED_BYTES
from mutlib.networks.reading import read_network

PLANTS, POLLINATORS = ("Trèfle", "Daisy", "Ivy"), ("Bee", "Fly", "Moth")
WEIGHTS = [[2.5, 0, 1], [0, 4, 0], [3, 1, 0]]
MATRIX = ",Bee,Fly,Moth\nTrèfle,2.5,0,1\nDaisy,0,4,0\nIvy,3,1,0\n"
LINKS = "Trèfle,Bee,2.5\nDaisy,Fly,4\nTrèfle,Moth,1\nIvy,Bee,3\nIvy,Fly,1\n"
EDGES = "plant,pollinator,visits\n" + LINKS
SHEET = [[None, *POLLINATORS], *([p, *w] for p, w in zip(PLANTS, WEIGHTS, strict=True))]


@pytest.fixture
def read(tmp_path):
    def read(content, *args, **options):
        file = tmp_path / "meadow.csv"
        file.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_network(file, *args, **options)

    return read


@pytest.fixture
def workbook(tmp_path):
    def workbook(edit=("", ""), **sheets):
        book = openpyxl.Workbook()
        book.remove(book.active)
        for name, rows in sheets.items():
            sheet = book.create_sheet(name)
            for row in rows:
                sheet.append(row)
        book.save(tmp_path / "plain.xlsx")
        file = tmp_path / "meadow.xlsx"
        with zipfile.ZipFile(tmp_path / "plain.xlsx") as old, zipfile.ZipFile(file, "w") as new:
            for name in old.namelist():
                new.writestr(name, re.sub(*edit, old.read(name).decode()))
        return file

    return workbook


def assert_meadow(network, note=""):
    assert (network.plants, network.pollinators) == (PLANTS, POLLINATORS)
    assert network.weights.tolist() == WEIGHTS
    assert note in " ".join(network.notes)


def each_line(template, text):
    return "".join(template.format(line) + "\n" for line in text.splitlines())


def test_a_clean_matrix_needs_no_notes(read):
    assert_meadow(network := read(MATRIX))
    assert network.notes == ()


SAVED_FORMS = {
    "byte-order mark": (lambda t: t.encode("utf-8-sig"), ""),
    "UTF-16": (lambda t: t.encode("utf-16"), ""),
    "UTF-16 with no mark": (lambda t: t.encode("utf-16-be"), ""),
    "UTF-32": (lambda t: t.encode("utf-32"), ""),
    "code page": (lambda t: t.encode("cp1252"), "code page 1252"),
    "separate accents": (lambda t: t.replace("è", "e\u0300"), ""),
    "Windows lines": (lambda t: t.replace("\n", "\r\n"), ""),
    "old Mac lines": (lambda t: t.replace("\n", "\r"), ""),
    "decimal commas": (lambda t: t.replace(",", ";").replace(".", ","), "decimal marks"),
    "tabs": (lambda t: t.replace(",", "\t"), ""),
    "declared delimiter": (lambda t: "sep=:\n" + t.replace(",", ":"), ""),
    "title": (lambda t: "Meadow survey\n" + t, "Meadow survey"),
    "title with a comma": (lambda t: "Meadow, 2024\n\n" + t, "Meadow 2024"),
    "padded titles": (lambda t: "Survey,,,\nSite:,Meadow,,\n,,,\n" + t, "Site: Meadow"),
    "footnote": (lambda t: t + "\nCounted in June\n", "Counted in June"),
    "empty rows": (lambda t: each_line("\n{}\n,,,", t), ""),
    "empty columns": (lambda t: each_line(",{},,", t), ""),
    "stray spaces": (lambda t: t.replace(",", " ,\u00a0 "), ""),
}


@pytest.mark.parametrize("text", [MATRIX, "plant" + MATRIX, EDGES], ids=["bare", "corner", "edges"])
@pytest.mark.parametrize("form", SAVED_FORMS)
def test_a_saved_form_reads_like_the_clean_file(read, text, form):
    change, note = SAVED_FORMS[form]
    assert_meadow(read(change(text)), note)


TOTALS = ",Bee,Fly,Moth,Total\nTrèfle,2.5,0,1,3.5\nDaisy,0,4,0,4\nIvy,3,1,0,4\nSum,5.5,5,1,11.5\n"


@pytest.mark.parametrize(
    ("text", "note"),
    [
        (MATRIX.replace(",0", ","), "blank cells"),
        (MATRIX[1:], "no corner"),
        (MATRIX[1:].replace(",0", ","), "no corner"),
        ("Survey\n" + MATRIX[1:], "no corner"),
        ('"Bee" "Fly" "Moth"\n"Trèfle" 2.5 0 1\n"Daisy" 0 4 0\n"Ivy" 3 1 0\n', "no corner"),
        (MATRIX + "Grand Total,5.5,5,1\n", "row of totals"),
        (MATRIX + ",5.5,5,1\n", "row of totals"),
        (TOTALS, "column of totals"),
        (TOTALS.replace("11.5", ""), "row of totals"),
        (",plant,Bee,Fly,Moth\n1,Trèfle,2.5,0,1\n2,Daisy,0,4,0\n3,Ivy,3,1,0\n", "numbers the rows"),
        ("pollinator" + MATRIX, "change `rows`"),
        ("June" + MATRIX, "'June' for the corner cell"),
        (LINKS, "no header"),
        ("Who,,How often\n" + EDGES, "Who How often"),
        ("from,to,weight\n" + LINKS, "plants in 'from'"),
        ("Pflanze,Tier,Besuche\n" + LINKS, "weights from 'Besuche'"),
        ("lower,higher,freq,year\n" + each_line("{},2024", LINKS), "Ignored the column 'year'"),
        (",plant,pollinator,n\n" + each_line("7,{}", LINKS), "Ignored the column 'column 1'"),
        (EDGES.replace("Fly,4", "Fly,3") + "Daisy,Fly,1\n", "Summed"),
        (EDGES + "Total,,11.5\n", "total in row 7"),
    ],
)
def test_what_is_dropped_or_assumed_is_noted(read, text, note):
    assert_meadow(read(text), note)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (MATRIX.replace("4", "-4"), r"row 3, column 3 \(C3\).*negative"),
        (MATRIX.replace("4", "−4"), "C3.*negative"),
        (MATRIX.replace("4", "NA"), "C3.*missing value"),
        (MATRIX.replace("4", "1e999"), "C3.*too large"),
        *(
            (MATRIX.replace("4", c), "C3.*not a number")
            for c in ("x", "inf", "1_0", "4%", "1 2", "1-2")
        ),
        (MATRIX.replace("4", '"1,234"'), "C3.*ambiguous.*`decimal`"),
        (";Bee;Fly\nIvy;1;1.234\n", "C2.*ambiguous.*`decimal`"),
        (MATRIX.replace("4", '"4,5"'), "C3.*one mark"),
        (MATRIX.replace("Ivy", "Daisy "), "twice.*A3.*A4"),
        (MATRIX.replace("Moth", "Bee"), "twice.*B1.*D1"),
        (MATRIX.replace(",4", ""), "row 3 should have 4 cells, not 3.*D3"),
        (MATRIX.replace("4", "4,5"), "row 3 should have 4 cells, not 5.*E3"),
        (MATRIX.replace("Daisy", ""), "A3.*blank"),
        (MATRIX.replace("Fly", ""), "C1.*blank"),
        (MATRIX.replace("Moth", ""), "D1.*blank"),
        ("plant" + MATRIX.replace(",Moth", ""), "D1.*blank"),
        (MATRIX.replace("Daisy", '"Daisy'), "row 3.*quotation"),
        (MATRIX.replace("Ivy", "Total"), "A4.*rename it if it is a species"),
        (TOTALS.replace("3.5", "9"), "E1.*not the sum"),
        ("Bee,Fly\nIvy,1,\nDaisy,2,\n", "A1.*corner cell or the first species"),
        (MATRIX.split("\n", 1)[1], "first row.*`layout`"),
        ("Bee,Fly\n1,0\n2,1\n", "first column.*`layout`"),
        (",Bee,Fly\nIvy,x,x\nDaisy,x,x\n", "B2.*not a number"),
        ("habit,plant,Bee,Fly\nA,Ivy,1,0\nB,Daisy,0,1\n", "`layout`"),
        (EDGES.replace("4", ""), "C3.*blank"),
        (EDGES.replace("4", "many"), "C3.*not a number"),
        (EDGES.replace("Moth", "NA"), "B4.*'NA'"),
        (EDGES.replace("Daisy", ""), "A3.*blank"),
        (EDGES + "Total,,99\n", "A7.*rename"),
        (EDGES + EDGES, "row 7 repeats the header"),
        ("plant,pollinator,visits,count\nIvy,Bee,1,2\n", "'visits', 'count'.*`weight`"),
        ("Ivy,Bee\nDaisy,Fly\n", "header or a link"),
        ("plant,pollinator\n", "only one row"),
        ("habit,plant,Apis,Musca,Total\nA,Ivy,1,2,3\nB,Daisy,0,1,1\n", "`layout`"),
        ("pollinator,visits,date\nBee,2,1 May\nFly,1,2 May\n", "which of.*hold the species"),
        ("Bee,Fly,Moth,\nIvy,1,0,1\nDaisy,0,1,1\n", "D1.*corner cell"),
        (MATRIX.encode() + b"Ros\xe9,1,0,0\n", "row 5 is not UTF-8.*`encoding`"),
        (MATRIX.replace("Ivy", "I\0vy"), "row 4.*control character"),
        ("", "empty"),
        ("\ufeff\n,,\n", "empty"),
        ("just some words\n", "no table"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "binary"),
        (b"PK\x03\x04 cut short", "damaged"),
        (b"\xd0\xcf\x11\xe0", "damaged.*password"),
        (b",Bee\nIv\x8d,1\n", "row 2.*`encoding`"),
    ],
)
def test_a_doubtful_file_is_refused_with_its_cause(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_rows_names_the_side_unless_headings_do(read):
    assert read(MATRIX, "pollinators").plants == POLLINATORS
    assert read(MATRIX, "pollinators").weights.T.tolist() == WEIGHTS
    assert read("from,to,weight\n" + LINKS, "pollinators").plants == POLLINATORS
    assert_meadow(read(EDGES, "pollinators"))
    assert read("Pollinator species,plant_name\nBee,Ivy\n").plants == ("Ivy",)


def test_links_without_weights_count_one_each(read):
    network = read("plant,pollinator,site\nIvy,Bee,1\nIvy,Fly,1\nIvy,Bee,2\n")
    assert network.weights.tolist() == [[2, 1]]


@pytest.mark.parametrize(
    ("cells", "decimal", "weights"),
    [
        ("1,234;2", ".", [1234, 2]),
        ("1,234;2", ",", [1.234, 2]),
        ("1,234;0,5", None, [1.234, 0.5]),
        ("1.234,5;1 000", None, [1234.5, 1000]),
        ("0.125;1E+02", None, [0.125, 100]),
    ],
)
def test_decimal_marks(read, cells, decimal, weights):
    assert read(f";Bee;Fly\nIvy;{cells}\n", decimal=decimal).weights.tolist() == [weights]


def test_names_stay_text(read):
    network = read(",007,7,1e3\n=1+1,1,0,2\nNA,0,1,0\n$x$ <b>,1,1,0\nSumac,1,0,0\n")
    assert network.pollinators == ("007", "7", "1e3")
    assert network.plants == ("=1+1", "NA", "$x$ <b>", "Sumac")
    assert "missing values: 'NA'" in " ".join(network.notes)


def test_layout_settles_a_table_of_numbers(read):
    text = "1,10,3\n2,20,4\n"
    with pytest.raises(InputError, match="`layout`"):
        read(text)
    assert read(text, layout="edges").weights.tolist() == [[3, 0], [0, 4]]
    assert read(text, layout="matrix").weights.tolist() == [[20, 4]]


@pytest.mark.parametrize(
    ("text", "note"),
    [
        (MATRIX + "Rose,,,\n", "no links: 'Rose'"),
        (MATRIX + "ivy,1,0,0\n", "'Ivy', 'ivy'"),
        (MATRIX + "Bee,1,0,0\n", "both as plants and as pollinators: 'Bee'"),
        (",Bee,Fly,Moth\nA,1,0,0\nB,0,1,0\nC,0,0,1\nD,1,1,1\n", "is the sum of the others"),
        (MATRIX + "Rose,20,30,9\n", "outweighs all the others"),
    ],
)
def test_a_doubtful_species_is_kept_and_pointed_out(read, text, note):
    network = read(text)
    assert len(network.plants) == 4
    assert note in " ".join(network.notes)


def test_one_plant_and_one_pollinator(read):
    assert read("Survey\n,Bee\nIvy,3\n").species == ("Ivy", "Bee")


def test_encoding(read):
    assert_meadow(read(MATRIX.encode("mac_roman"), encoding="mac_roman"))
    with pytest.raises(InputError, match="`encoding`"):
        read(MATRIX.encode("cp1252"), encoding="utf-8")


@pytest.mark.parametrize(
    "option", ["rows", "encoding", "sheet", "decimal", "layout", "missing", "names"]
)
@pytest.mark.parametrize("value", ["other", 3])
def test_a_bad_option_is_named(read, option, value):
    with pytest.raises(InputError, match=f"{option}(` was| must)"):
        read(MATRIX, **{option: value})


def test_a_path_that_is_no_file(tmp_path):
    for path, message in [(tmp_path / "x", "no such file"), (tmp_path, "folder"), (3, "path must")]:
        with pytest.raises(InputError, match=message):
            read_network(path)


def test_a_workbook_with_a_title_and_a_sheet_of_remarks(workbook):
    file = workbook(About=[["Counted in June"]], Meadow=[["Survey"], [], *SHEET])
    assert_meadow(read_network(file), "sheet 'Meadow', not 'About'")


def test_several_tables_need_a_choice_of_sheet(workbook):
    file = workbook(May=SHEET[:2], June=SHEET)
    with pytest.raises(InputError, match=r"'May', 'June'.*`sheet`"):
        read_network(file)
    with pytest.raises(InputError, match="Did you mean 'June'"):
        read_network(file, sheet="june")
    assert_meadow(read_network(file, sheet="June"))


def test_a_workbooks_numbers_are_never_ambiguous(workbook):
    network = read_network(workbook(Data=[[None, 7, 8], ["Ivy", 1.234, "2,5"]]), decimal=",")
    assert (network.pollinators, network.weights.tolist()) == (("7", "8"), [[1.234, 2.5]])


def test_a_wrong_recorded_size_cuts_nothing_off(workbook):
    assert_meadow(read_network(workbook(('ref="A1:D4"', 'ref="A1:B2"'), Data=SHEET)))


def test_a_formula_gives_its_stored_value(workbook):
    rows = [*SHEET[:3], ["Ivy", "=1+2", 1, 0]]
    assert_meadow(read_network(workbook((r"<v ?/>|<v></v>", "<v>3</v>"), Data=rows)))


@pytest.mark.parametrize(
    ("cell", "message"),
    [
        ("=1+2", "no stored value"),
        ("#DIV/0!", "not a number"),
        (datetime.date(2024, 5, 1), "not a number"),
        (True, "not a number"),
        (-1, "negative"),
    ],
)
def test_a_bad_cell_of_a_workbook_is_named(workbook, cell, message):
    with pytest.raises(InputError, match=f"B5.*{message}"):
        read_network(workbook(Data=[[], *SHEET[:3], ["Ivy", cell, 1, 0]]))


def test_limits_on_bytes(tmp_path):
    with (file := tmp_path / "large").open("wb") as stream:
        stream.truncate(MAX_BYTES + 1)
    with zipfile.ZipFile(tmp_path / "packed", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as packed:
        packed.write(file)
    with pytest.raises(InputError, match=f"too many bytes:.*{MAX_BYTES:,}"):
        read_network(file)
    with pytest.raises(InputError, match=f"once unpacked.*{MAX_UNPACKED_BYTES:,}"):
        read_network(tmp_path / "packed")


def test_limits_on_rows_and_cells(read):
    with pytest.raises(InputError, match="too many rows"):
        read("a,1\n" * (MAX_ROWS + 1))
    with pytest.raises(InputError, match="too many cells"):
        read(("0," * 1000 + "\n") * (MAX_CELLS // 1000))
    with pytest.raises(InputError, match="plants × pollinators"):
        read("plant,pollinator\n" + "".join(f"p{i},a{i}\n" for i in range(4000)))


def test_a_larger_matrix_comes_back_as_written(read):
    weights = np.random.default_rng(1).poisson(0.3, (250, 400))
    lines = [["", *(f"a{j}" for j in range(400))]]
    lines += [[f"p{i}", *map(str, row)] for i, row in enumerate(weights)]
    np.testing.assert_array_equal(read("\n".join(map(",".join, lines))).weights, weights)


PIECES = ["", "", "1", "0", "2.5", "1,234", "Ivy", "Bee", "Total", "plant", "pollinator", "n", '"']


@settings(max_examples=300, deadline=None, derandomize=True, database=None)
@given(rows=st.lists(st.lists(st.sampled_from(PIECES), max_size=4), max_size=5))
def test_any_table_gives_a_network_or_an_input_error(tmp_path_factory, rows):
    file = tmp_path_factory.getbasetemp() / "jumble.csv"
    file.write_text("\n".join(map(";".join, rows)))
    try:
        network = read_network(file)
    except InputError as error:
        assert "jumble.csv" in str(error)
    else:
        named = {word for name in network.species for word in name.split() if not word.isdecimal()}
        assert named <= set(PIECES) or '"' in file.read_text()
