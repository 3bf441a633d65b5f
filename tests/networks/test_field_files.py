"""The shapes in which field data are kept give the network, or a refusal that names the option."""

import csv
import io

import pytest

from mutlib import InputError, read_network

PLANTS = ("Thymus vulgaris", "Calluna vulgaris", "Rosa canina")
POLLINATORS = ("Osmia bicornis", "Eristalis tenax", "Pieris rapae")
WEIGHTS = [[5, 2, 0], [1, 0, 3], [0, 6, 1]]
ONES = [[1, 1, 0], [1, 0, 1], [0, 1, 1]]
LINKS = [
    (plant, pollinator, weight)
    for plant, row in zip(PLANTS, WEIGHTS, strict=True)
    for pollinator, weight in zip(POLLINATORS, row, strict=True)
    if weight
]
MATRIX = [["", *POLLINATORS], *([p, *w] for p, w in zip(PLANTS, WEIGHTS, strict=True))]

SAVED = {
    "plain": (",", "utf-8", str),
    "semicolons, UTF-16": (";", "utf-16", str),
    "tabs, capitals": ("\t", "utf-8-sig", str.upper),
    "bars, lower case": ("|", "cp1252", str.lower),
}


@pytest.fixture(params=SAVED)
def read(request, tmp_path):
    """Read text with commas, or rows, once for each way of saving them."""
    delimiter, encoding, case = SAVED[request.param]

    def read(content, **options):
        if isinstance(content, str):
            text = content.replace(",", delimiter)
        else:
            csv.writer(stream := io.StringIO(), delimiter=delimiter).writerows(content)
            text = stream.getvalue()
        (file := tmp_path / "heath.txt").write_bytes(case(text).encode(encoding))
        return read_network(file, **options)

    return read


def assert_heath(network, note="", weights=WEIGHTS):
    assert [name.capitalize() for name in network.species] == [*PLANTS, *POLLINATORS]
    assert network.weights.tolist() == weights
    assert note.casefold() in " ".join(network.notes).casefold()


def edges(header, template="{p},{a},{w}"):
    """Write the links; g and e are a plant's genus and epithet, and G and E its visitor's."""
    lines = [header]
    for i, (p, a, w) in enumerate(LINKS, 1):
        halves = dict(zip("geGE", p.split() + a.split(), strict=True))
        lines.append(template.format(p=p, a=a, w=w, i=i, t=17 + i % 4, **halves))
    return "\n".join(lines) + "\n"


def with_row(rows, at, *cells):
    return [*rows[:at], list(cells), *rows[at:]]


def with_column(rows, at, *cells):
    return [[*row[:at], cell, *row[at:]] for row, cell in zip(rows, cells, strict=True)]


@pytest.mark.parametrize("at", [1, 2, 4])
@pytest.mark.parametrize(
    "label",
    [
        *('Abundance"', "Plant abundance", "Rel. abund.", "Frequency", "Num. flowers", "n_flowers"),
        *("Flowers per m2", "Floral units", "Total flowers", "No. of visits", "N", "Degree"),
        *("Cover (%)", "Observation time (min)", "Individuals", "No visitor", "Häufigkeit"),
        *("Body length (mm)", "Number of plants visited", "Sampling hours", "Year"),
        *("Blooms counted", "Nflowers", "Sample size", "Nectar (ul)", "Visitation rate", "Biomass"),
        "No. spp",
    ],
)
def test_a_labelled_margin_is_no_species(read, label, at):
    assert_heath(read(with_row(MATRIX, at, label, 40, "NA", 2)), "Ignored the row")
    assert_heath(read(with_column(MATRIX, at, label, 1, 250, "")), "Ignored the column")


@pytest.mark.parametrize("label", ["Total", "All", "Yhteensä", "Razem", "Total visits"])
@pytest.mark.parametrize("at", [1, 4])
@pytest.mark.parametrize("corner", ["", 18])
def test_totals_are_dropped_whatever_their_label(read, label, at, corner):
    sums = [6, 8, 4]
    sums.insert(at - 1, corner)
    assert_heath(read(with_row(MATRIX, at, label, 6, 8, 4)), "row")
    assert_heath(read(with_row(with_column(MATRIX, at, label, 7, 4, 7), at, label, *sums)))


@pytest.mark.parametrize(
    "row",
    [
        ("Kaikki lajit", 6, 8, 4),
        ("Kukkia", 120, 35, 60),
        ("Buds tagged", 120, 35, 60),
        ("Peitto", 0.5, 0.25, 0.25),
    ],
)
def test_what_may_be_a_margin_is_refused_until_called_a_species(read, row):
    with pytest.raises(InputError, match=r"A5.*`names=True`"):
        read([*MATRIX, row])
    assert read([*MATRIX, row], names=True).weights.tolist() == [*WEIGHTS, list(row[1:])]


def test_one_unknown_margin_does_not_hide_another(read):
    rows = with_column(MATRIX, 4, "Kukkia", 120, 350, 60)
    longer = [*with_column(rows, 1, "Apis cerana", 1, 1, 0), ["Poa annua", 2, 1, 0, 0, 80]]
    for margins in (
        with_column(longer, 6, "Tunnit", 30, 40, 20, 25),
        [*longer, ["Yksilot", 40, 50, 60, 70, ""]],
    ):
        with pytest.raises(InputError, match=r"looks like abundances.*`names=True`"):
            read(margins)


def test_a_name_unlike_the_others_is_pointed_out(read):
    matrix = read(with_column(MATRIX, 2, "Pan traps", 4, 0, 1))
    links = read(edges("plant,pollinator", "{p},{a}") + f"{PLANTS[0]},ei\n")
    assert matrix.notes[-1].casefold().endswith("like the other names: 'pan traps'.")
    assert links.notes[-1].casefold().endswith("like the other names: 'ei'.")
    assert read(with_column(MATRIX, 2, "Syrphidae", 4, 0, 1)).notes == ()


@pytest.mark.parametrize(
    "groups", [("Bees", "", "Flies"), ("Wild bees", "Wild bees", "Hoverflies")]
)
@pytest.mark.parametrize("names", [("mason", "carder", "drone"), ("Osmia", "Apis", "Syrphus")])
def test_headings_of_groups_are_no_genera(read, groups, names):
    network = read([["", *groups], ["", *names], *MATRIX[1:]])
    assert [name.lower() for name in network.pollinators] == [name.lower() for name in names]
    assert network.weights.tolist() == WEIGHTS


@pytest.mark.parametrize(
    "name", ["Flower fly", "Flower 2", "Andrena sp. n.", "Day lily", "Diptera", "Not identified"]
)
def test_a_species_is_not_taken_for_a_margin(read, name):
    assert read(with_column(MATRIX, 4, name, 1, 2, 3)).weights[:, 3].tolist() == [1, 2, 3]


def test_short_codes_are_species(tmp_path):
    (file := tmp_path / "codes.csv").write_text(",AM,NO,BT\nSD,1,0,2\nRC,0,3,1\nPA,1,1,0\n")
    assert read_network(file).species == ("SD", "RC", "PA", "AM", "NO", "BT")


def test_species_named_by_letters_or_numbers_are_kept(read):
    assert read(",N,O,P\nplant 1,1,2,3\nplant 2,2,0,1\nplant 3,3,1,0\n").weights.shape == (3, 3)
    assert read(",0,1\n0,4,1\n1,2,0\n").weights.tolist() == [[4, 1], [2, 0]]
    assert read("plant,pollinator,n\n0,0,4\n1,1,2\n").weights.tolist() == [[4, 0], [0, 2]]


@pytest.mark.parametrize(
    "heading",
    [
        *("air_temp", "T (°C)", "Wind strength", "cloud.cover", "RH", "Total rainfall"),
        *("flower count", "Body weight", "elevation_m", "record", "plot number", "Time"),
    ],
)
def test_a_circumstance_is_no_weight(read, heading):
    note = f"Ignored the column '{heading}'"
    assert_heath(read(edges(f"plant,pollinator,{heading}", "{p},{a},{t}")), note, ONES)
    assert_heath(read(edges(f"plant,pollinator,{heading},n", "{p},{a},{t},{w}")), note)


@pytest.mark.parametrize(
    "heading",
    [
        *("Tuuli", "pollen count", "visit duration", "visit no.", "T", "specimen no", "specimen"),
        *("bee weight", "transect total", "survey visit"),
    ],
)
def test_an_unknown_column_of_numbers_needs_a_word(read, heading):
    text = edges(f"plant,pollinator,{heading}")
    with pytest.raises(InputError, match=r"C2.*`weight`.*`weight=False`"):
        read(text)
    assert_heath(read(text, weight=heading), f"weights from '{heading}'")
    assert_heath(read(text, weight=False), f"Ignored the column '{heading}'", ONES)


@pytest.mark.parametrize(
    "heading",
    [
        *("Freq", "No. of individuals", "flower visits", "visits per day", "V3", "n_records"),
        *("connection_strength", "Visits 2019", "registros", "pollinator abundance"),
        *("flowers visited", "visitors", "times seen", "tally", "landings", "nvisits", "cnt"),
        *("visits (30 min)", "visits_10min"),
    ],
)
def test_a_plain_heading_of_weights_needs_none(read, heading):
    assert_heath(read(edges(f"No.,plant,pollinator,{heading}", "{i},{p},{a},{w}")))


@pytest.mark.parametrize("heading", ["", "X", "No.", "ID"])
def test_row_numbers_are_no_weights(read, heading):
    assert_heath(read(edges(f"{heading},plant,pollinator", "{i},{p},{a}")), "Ignored", ONES)


@pytest.mark.parametrize(
    "nobody",
    [
        *("0", "none", "No visitors", "no_visit", "nothing seen", "nil", "-", "ninguno"),
        *("no visitors (rain)", "0 visits", "nopollinator", "No species", "pas de visite"),
    ],
)
def test_a_watch_with_no_visitor_is_no_link(read, nobody):
    watch = f"{PLANTS[0]},{nobody}"
    for weight in ("0", "", "NA"):
        assert_heath(read(edges("plant,pollinator,visits") + f"{watch},{weight}\n"), "1 of 7 rows")
    assert_heath(read(edges("plant,pollinator", "{p},{a}") + watch), "no link", ONES)
    with pytest.raises(InputError, match=r'B8.*`missing="zero"`'):
        read(edges("plant,pollinator,visits") + watch + ",2\n")


@pytest.mark.parametrize("name", ["Inga sp.", "No. 3 insect", "not identified insect"])
def test_a_name_that_begins_like_a_denial_is_a_species(read, name):
    assert read(edges("plant,pollinator,n") + f"{PLANTS[0]},{name},2\n").weights[0, 3] == 2


@pytest.mark.parametrize("unknown", ["", "NA", "?", "/", "??"])
def test_a_missing_name_is_no_link_only_if_its_weight_says_so(read, unknown):
    assert_heath(read(edges("plant,pollinator,visits") + f"{PLANTS[0]},{unknown},0\n"))
    text = edges("plant,pollinator", "{p},{a}") + f"{PLANTS[0]},{unknown}\n"
    with pytest.raises(InputError, match=r'B8.*`missing="zero"`'):
        read(text)
    assert_heath(read(text, missing="zero"), "no link", ONES)


def test_a_plant_that_nobody_visited_is_kept(read):
    network = read(edges("plant,pollinator,visits") + "Poa annua,none,0\n")
    assert network.weights.tolist() == [*WEIGHTS, [0, 0, 0]]


HALVES = "{g},{e},{G},{E},{w}"


@pytest.mark.parametrize(
    ("header", "template"),
    [
        ("plant_genus,plant_species,pollinator_genus,pollinator_species,n", HALVES),
        ("Plant genus,Plant epithet,Insect genus,Insect epithet,n", HALVES),
        ("plant genus,species,visitor genus,species,n", HALVES),
        ("genus,species,genus,species,n", HALVES),
        ("Plant,,Pollinator,,\ngenus,species,genus,species,n", HALVES),
        ("plant,epithet,pollinator,epithet,n", HALVES),
        ("plant_sp,bee_sp,plant_gen,bee_gen,n", "{e},{E},{g},{G},{w}"),
        ("family,genus,species,plant,n", "Apidae,{G},{E},{p},{w}"),
        ("plant genus,plant species,pollinator genus,pollinator species,n", "{g},{p},{G},{a},{w}"),
        ("plant,plant genus,plant epithet,pollinator,n", "{p},{g},{e},{a},{w}"),
        ("plant,pollinator genus,pollinator,n", "{p},{G},{a},{w}"),
        ("plant,species,n", "{p},{a},{w}"),
        ("PlantGenus,PlantSpecies,BeeGenus,BeeSpecies,n", HALVES),
    ],
)
def test_genus_and_epithet_make_one_name(read, header, template):
    assert_heath(read(edges(header, template)))


BODY = "{}Thymus,vulgaris,{}5,2,0\n{}Calluna,vulgaris,{}1,0,3\n{}Rosa,canina,{}0,6,1\n"
GENERA, EPITHETS = "Osmia,Eristalis,Pieris\n", "bicornis,tenax,rapae\n"
PLAIN_BODY = BODY.format(*[""] * 6)


@pytest.mark.parametrize(
    "text",
    [
        f",,genus,{GENERA},,species,{EPITHETS}genus,species,no.,1,2,3\n"
        + BODY.format("", "1,", "", "2,", "", "3,"),
        f",,pol_ge,{GENERA},,pol_sp,{EPITHETS}plant_ge,plant_sp,,,,\n"
        + BODY.format("", "1,", "", "2,", "", "3,"),
        f",,{GENERA},,{EPITHETS}{PLAIN_BODY}",
        f".,.,PolGe,{GENERA}.,.,PolSp,{EPITHETS}PlantGe,PlantSp,No.,4,9,11\n"
        + BODY.format("", "7,", "", "2,", "", "30,"),
        f"Plant genus,Plant species,Visitor genus,{GENERA},,Visitor species,{EPITHETS}"
        + BODY.format(*["", ","] * 3),
        f"Genus,Species,{','.join(POLLINATORS)}\n{PLAIN_BODY}",
        f"Genus,Species,{','.join(POLLINATORS)}\n{PLAIN_BODY}Total,,6,8,4\n",
        f"Family,Genus,Species,{','.join(POLLINATORS)}\n"
        + BODY.format("Lamiaceae,", "", "Ericaceae,", "", "Rosaceae,", ""),
        with_row(MATRIX, 0, "Order", "Hymenoptera", "Diptera", "Lepidoptera"),
        with_column(MATRIX, 0, "Family", "Lamiaceae", "Ericaceae", "Rosaceae"),
    ],
)
def test_a_matrix_may_have_several_lines_of_names(read, text):
    assert_heath(read(text), "Took the names")


def test_headings_on_both_borders_say_which_side_is_which(read):
    network = read(
        f",Plant genus,{GENERA},Plant species,{EPITHETS}Bee genus,Bee sp,,,\n{PLAIN_BODY}"
    )
    assert network.weights.T.tolist() == WEIGHTS


def test_half_a_name_is_refused(read):
    with pytest.raises(InputError, match=r"E1.*no genus"):
        read(f",,Osmia,Eristalis,\n,,{EPITHETS}{PLAIN_BODY}")
    with pytest.raises(InputError, match="`plant` and `pollinator`"):
        read(edges("genus,site,plant species,pollinator,n", "{g},A,{e},{a},{w}"))
    with pytest.raises(InputError, match="`plant` and `pollinator`"):
        read(edges("plant genus,laji,pollinator,n", "{g},{e},{a},{w}"))
    with pytest.raises(InputError, match="`plant` and `pollinator`"):
        read(edges("plant,laji,pollinator,n", "{g},{e},{a},{w}"))
    with pytest.raises(InputError, match="genus"):
        read(",Bombus,,Pieris\n,Terrestris,Hortorum,Rapae\nIvy,1,2,0\nRose,3,0,1\n")
    assert len(read(edges("plant,colour,pollinator,n", "{g},purple,{a},{w}")).plants) == 3


def test_columns_can_be_named(read):
    text = edges("ruutu,suku,laji,vieras,koiraat,naaraat", "R{i},{g},{e},{a},0,{w}")
    with pytest.raises(
        InputError, match=r"(?i)'ruutu'.*'naaraat'.*`plant`.*`pollinator`.*`weight`"
    ):
        read(text)
    named = {"plant": ("suku", "laji"), "pollinator": "column 4"}
    assert_heath(read(text, weight=("koiraat", "naaraat"), **named), "Ignored the column 'ruutu'")
    with pytest.raises(InputError, match=r"(?i)no column is headed 'emot'.*'naaraat'"):
        read(text, weight="emot", **named)
    with pytest.raises(InputError, match="given twice"):
        read(text, weight="laji", **named)


def test_the_names_of_a_matrix_can_be_named(read):
    rows = with_column(MATRIX, 1, "habit", "low herb", "low shrub", "tall shrub")
    assert_heath(read(rows, plant="column 1", layout="matrix"), "Ignored the column 'habit'")


@pytest.mark.parametrize(
    "options",
    [
        {"plant": 3},
        {"pollinator": ()},
        {"weight": True},
        {"weight": "n", "layout": "matrix"},
        {"names": False, "layout": "edges"},
    ],
)
def test_options_that_make_no_sense_are_named(read, options):
    with pytest.raises(InputError, match=f"^`?{next(iter(options))}"):
        read(MATRIX, **options)


def test_a_missing_weight_is_zero_only_on_request(read):
    rows = [[cell or "NA" for cell in row] for row in MATRIX[1:]]
    with pytest.raises(InputError, match=r'D2.*`missing="zero"`'):
        read([MATRIX[0], *rows])
    assert_heath(read([MATRIX[0], *rows], missing="zero"), "3 of 9 cells")
    blank = edges("plant,pollinator,visits") + f"{PLANTS[0]},{POLLINATORS[2]},\n"
    assert_heath(read(blank, missing="zero"))


@pytest.mark.parametrize(
    "text",
    [
        "5 2 0\n1 0 3\n0 6 1\n",
        "# visits, by plant\n5.0e+00 2.0e+00 0.0e+00\n1.0e+00 0.0e+00 3.0e+00\n0 6 1\n",
        "   5   2   0 \n   1   0   3 \n   0   6   1\n",
        "5,2,0\n1,0,3\n0,6,1\n",
    ],
)
def test_numbers_alone_get_numbered_names(read, text):
    network = read(text)
    assert network.weights.tolist() == WEIGHTS
    assert network.species[2:4] == ("plant 3", "pollinator 1")
    assert read(text, rows="pollinators").weights.T.tolist() == WEIGHTS


@pytest.mark.parametrize(
    "text", ["5,2,7\n1,0,3\n4,6,1\n", "1 1 4\n1 2 2\n2 2 1\n", "0,0,4\n0,1,0\n1,0,0\n1,1,2\n"]
)
def test_numbers_that_may_be_names_need_a_word(read, text):
    with pytest.raises(InputError, match=r"`names=False`.*`names=True`.*`layout`"):
        read(text)
    assert read(text, names=False).weights.shape == (text.count("\n"), 3)


@pytest.mark.parametrize("later", ["", '"small', '"small"', 'wing 1"'])
@pytest.mark.parametrize("column", range(4))
@pytest.mark.parametrize("row", [0, 2, 5])
def test_an_open_quote_swallows_no_row(read, row, column, later):
    rows = [["plant", "pollinator", "n", "note"], *([p, a, str(w), ""] for p, a, w in LINKS)]
    rows[row][column] = '"' + rows[row][column]
    rows[-1][column] = later or rows[-1][column]
    with pytest.raises(InputError, match=f"row {row + 1} .*quotation mark"):
        read("\n".join(map(",".join, rows)))


def test_ditto_marks_swallow_no_row(read):
    with pytest.raises(InputError, match=r"row 3 .*quotation mark"):
        read('plant,pollinator,n\nIvy,Bee,3\n",Fly,2\n",Moth,1\nRose,Bee,1\n')


@pytest.mark.parametrize("note", ["calm, dry\nthen rain", 'a, b, c, d\n"e", f, g, h\n\nend'])
def test_a_note_may_have_several_lines(read, note):
    assert_heath(read([["plant", "pollinator", "n", "note"], *([*link, note] for link in LINKS)]))
