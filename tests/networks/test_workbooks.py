"""Workbooks of each format give what the spreadsheet shows, and never a zero that is not there."""

import zipfile

import pytest
import xlsxwriter
import xlwt

from mutlib import InputError, read_network

ROWS = [["", "Bee", "Fly"], ["Red clover", 2.5, 0], ["Ivy", 1, 1]]
WEIGHTS = [[2.5, 0], [1, 1]]


def write_xlsx(path, rows, extra=lambda book, sheet: None):
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet("Data")
        for i, row in enumerate(rows):
            sheet.write_row(i, 0, row)
        extra(book, sheet)
    return path


def write_xls(path, rows, extra=lambda book, sheet: None):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Data", cell_overwrite_ok=True)
    for i, row in enumerate(rows):
        for j, cell in enumerate(row):
            sheet.write(i, j, xlwt.Formula(cell[1:]) if str(cell).startswith("=") else cell)
    extra(book, sheet)
    book.save(path)
    return path


def ods_cell(cell):
    if not isinstance(cell, str):
        return f'<t:table-cell o:value-type="float" o:value="{cell}"><x:p>3</x:p></t:table-cell>'
    if cell.startswith("="):
        return f'<t:table-cell t:formula="of:{cell}"/>'
    text = cell.replace(" ", "<x:s/>")
    return cell if cell.startswith("<") else f"<t:table-cell><x:p>{text}</x:p></t:table-cell>"


def write_ods(path, rows, below=""):
    spaces = " ".join(
        f'xmlns:{prefix}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for prefix, name in zip("otx", ["office", "table", "text"], strict=True)
    )
    table = "".join(f"<t:table-row>{''.join(map(ods_cell, row))}</t:table-row>" for row in rows)
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr(
            "content.xml",
            f'<o:document-content {spaces}><o:body><o:spreadsheet><t:table t:name="Data">'
            f"{table}{below}</t:table></o:spreadsheet></o:body></o:document-content>",
        )
    return path


each_format = pytest.mark.parametrize("write", [write_xlsx, write_xls, write_ods])


@pytest.fixture
def path(tmp_path):
    return tmp_path / "meadow"


@each_format
def test_each_format_reads_alike(path, write):
    network = read_network(write(path, [["Survey"], [], *ROWS]))
    assert network.species == ("Red clover", "Ivy", "Bee", "Fly")
    assert network.weights.tolist() == WEIGHTS
    assert "Read the sheet 'Data'." in network.notes


@each_format
def test_a_cut_file_is_called_damaged(path, write):
    path.write_bytes(write(path, ROWS).read_bytes()[:300])
    with pytest.raises(InputError, match="damaged"):
        read_network(path)


@each_format
@pytest.mark.parametrize(
    ("rows", "cell"),
    [
        ([*ROWS[:2], ["Ivy", "=3-2", 1]], "B3"),
        ([ROWS[0], ["Rose", "=1+1", "=1+2"], ["Ivy", "=3-2", "=2+2"]], "B2"),
        ([*ROWS[:2], ["=B1", 1, 1]], "A3"),
        ([["plant", "pollinator", "visits"], ["Ivy", "Bee", "=1+2"]], "C2"),
        ([["plant", "pollinator"], ["Ivy", "Bee"], ["Rose", "=B2"]], "B3"),
    ],
)
def test_a_formula_that_was_never_calculated_is_refused(path, write, rows, cell):
    with pytest.raises(InputError, match=f"{cell}.*formula with no stored value"):
        read_network(write(path, rows))


@each_format
def test_such_a_formula_does_no_harm_in_a_column_that_is_ignored(path, write):
    rows = [["plant", "pollinator", "visits", "share"], ["Ivy", "Bee", 4, "=C2/8"]]
    assert read_network(write(path, rows)).weights.tolist() == [[4]]


def test_zeros_beside_stored_results_are_pointed_out(path):
    def formulas(book, sheet):
        sheet.write_formula("B2", "=5/2", None, 2.5)
        sheet.write_formula("C2", "=1-1", None, 0)

    network = read_network(write_xlsx(path, ROWS, formulas))
    assert network.weights.tolist() == WEIGHTS
    assert "marked as not calculated" in " ".join(network.notes)


def test_a_calculated_zero_is_zero(path):
    def calculated(book, sheet):
        book.calc_on_load = False

    rows = [ROWS[0], ["Rose", 2.5, "=1-1"], ROWS[2]]
    assert read_network(write_xlsx(path, rows, calculated)).weights.tolist() == WEIGHTS


@pytest.mark.parametrize(
    "spoil",
    [
        lambda book, sheet: sheet.row(1).set_cell_error(1, "#DIV/0!"),
        lambda book, sheet: sheet.write(1, 1, True),
        lambda book, sheet: sheet.write(1, 1, 45000, xlwt.easyxf(num_format_str="YYYY-MM-DD")),
    ],
)
def test_errors_truth_values_and_dates_of_xls_are_not_numbers(path, spoil):
    with pytest.raises(InputError, match=r"B2.*not a number"):
        read_network(write_xls(path, ROWS, spoil))


@pytest.mark.slow
def test_formatting_does_not_count_towards_the_limits(path):
    def paint(book, sheet):
        bold = book.add_format({"bold": True})
        for row in [*range(1000), 1_000_000]:
            sheet.write_blank(row, 16_383, None, bold)

    assert read_network(write_xlsx(path, ROWS, paint)).weights.tolist() == WEIGHTS
    blanks = '<t:table-cell t:style-name="bold" t:number-columns-repeated="16000"/>'
    below = f'<t:table-row t:number-rows-repeated="1000000">{blanks}</t:table-row>'
    file = write_ods(path, [[*row, blanks] for row in ROWS], below)
    assert read_network(file).weights.tolist() == WEIGHTS


def test_ods_repeats_cells_and_leaves_out_comments(path):
    twice = (
        '<t:table-cell t:number-columns-repeated="2" o:value-type="float" o:value="1"/>',
        "<t:table-cell><o:annotation><x:p>wilted</x:p></o:annotation><x:p>Ivy</x:p></t:table-cell>",
    )
    network = read_network(write_ods(path, [*ROWS[:2], twice[::-1]]))
    assert (network.plants[1], network.weights.tolist()) == ("Ivy", WEIGHTS)


@pytest.mark.parametrize("control", ["\r", "\r\n", "\x0b"])
def test_a_line_break_in_an_xlsx_cell_makes_no_new_species(path, control):
    names = ["Apis mellifera", f"Apis mellifera{control}", f"Apis{control}mellifera", "sp_x0041_"]
    rows = [["plant", "pollinator", "visits"], *(["Ivy", name, f"2{control}"] for name in names)]
    network = read_network(write_xlsx(path, rows))
    assert network.pollinators == ("Apis mellifera", "sp_x0041_")
    assert network.weights.tolist() == [[6, 2]]


def test_what_a_merged_cell_covers_is_no_weight(tmp_path):
    rows = [["", "Bee", "Fly", "Moth"], ["Rose", 2, 7, 1], ["Ivy", 7, 7, 3], ["Sloe", 1, 4, 0]]

    def merge_xlsx(book, sheet):
        sheet.merge_range("B2:C3", 2)
        for cell in ("C2", "B3", "C3"):
            sheet.write(cell, 7)

    def merge_xls(book, sheet):
        sheet.merged_ranges.append((1, 2, 1, 2))

    covered = '<t:covered-table-cell o:value-type="float" o:value="7"/>'
    ods_rows = [[covered if cell == 7 else cell for cell in row] for row in rows]
    for file in (
        write_xlsx(tmp_path / "xlsx", rows, merge_xlsx),
        write_xls(tmp_path / "xls", rows, merge_xls),
        write_ods(tmp_path / "ods", ods_rows),
    ):
        assert read_network(file).weights.tolist() == [[2, 0, 1], [0, 0, 3], [1, 4, 0]]


@pytest.mark.parametrize("tag", ["o:annotation", "x:note"])
def test_a_remark_inside_an_ods_paragraph_is_no_part_of_a_name(path, tag):
    name = f"<t:table-cell><x:p>I<{tag}><x:p>wilted</x:p></{tag}>vy</x:p></t:table-cell>"
    assert read_network(write_ods(path, [*ROWS[:2], [name, 1, 1]])).plants[1] == "Ivy"


def test_the_cache_of_a_link_is_no_sheet_but_a_linked_sheet_is(path):
    def with_table(attributes):
        row = f"<t:table-row>{ods_cell(1) * 2}</t:table-row>"
        return write_ods(path, ROWS, f"</t:table><t:table {attributes}><t:table-source/>{row}")

    for cache in ("t:name=\"'file:///may.ods'#Data\"", ""):
        assert read_network(with_table(cache)).notes == ("Read the sheet 'Data'.",)
    with pytest.raises(InputError, match="several sheets"):
        read_network(with_table('t:name="May"'))


def test_repeats_of_ods_count_towards_the_limits(path):
    ones = '<t:table-cell t:number-columns-repeated="16000" o:value-type="float" o:value="1"/>'
    below = f'<t:table-row t:number-rows-repeated="1000000">{ones}</t:table-row>'
    with pytest.raises(InputError, match="too many cells"):
        read_network(write_ods(path, ROWS, below))
