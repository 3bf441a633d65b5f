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


def meadow(names, rows="Poa annua,Rosa canina,Vicia cracca,Salix alba,Erica cinerea"):
    """Return a matrix of five rows, under the four names given."""
    weights = [[5, 2, 0, 1], [1, 0, 3, 0], [0, 6, 1, 2], [4, 1, 0, 0], [0, 3, 2, 7]]
    body = [[name, *row] for name, row in zip(rows.split(","), weights, strict=True)]
    return [["", *names.split(",")], *body], weights


LATIN = "Osmia bicornis,Eristalis tenax,Pieris rapae,Bombus terrestris"
UNKNOWN_MARGINS = {
    "running numbers": [1, 2, 3, 4, 5],
    "running numbers from 0": [0, 1, 2, 3, 4],
    "running numbers of a longer list": [17, 18, 19, 20, 21],
    "counts of flowers": [120, 35, 60, 410, 95],
    "numbers of partners": [3, 2, 3, 2, 3],
    "means": [2, 1, 2.25, 1.25, 3],
    "percentages": [21.1, 10.5, 23.7, 13.2, 31.6],
    "lengths": [0.4, 1.5, 0.25, 2, 1.1],
}


@pytest.mark.parametrize("names", [LATIN, "Bee,Fly,Moth,Wasp", "sp01,sp02,sp03,sp04"])
@pytest.mark.parametrize("margin", UNKNOWN_MARGINS)
@pytest.mark.parametrize("at", [1, 5])
def test_numbers_give_away_a_margin_with_an_unknown_label(read, names, margin, at):
    rows, weights = meadow(names)
    rows = with_column(rows, at, "Luku", *UNKNOWN_MARGINS[margin])
    for table, side in ((rows, "plants"), (list(zip(*rows, strict=True)), "pollinators")):
        with pytest.raises(InputError, match=r'(?i)`ignore="luku"`'):
            read(table)
        assert read(table, rows=side, ignore="Luku").weights.tolist() == weights


@pytest.mark.parametrize("names", [LATIN, "Bee,Fly,Moth,Wasp", "sp01,sp02,sp03,sp04"])
def test_margins_side_by_side_and_subtotals_are_all_named(read, names):
    rows, weights = meadow(names)
    assert read(rows).weights.tolist() == weights
    summaries = with_column(with_column(rows, 5, "Yht", 8, 4, 9, 5, 12), 6, "Lajit", 3, 2, 3, 2, 3)
    with pytest.raises(InputError, match=r'(?i)`ignore=\("yht", "lajit"\)`'):
        read(summaries)
    with pytest.raises(InputError, match=r'(?i)sum of the 3 columns.*`ignore=\(?"osa"'):
        read(with_column(rows, 4, "Osa", 7, 4, 7, 5, 5))


def test_a_total_shows_which_column_is_no_species(read):
    rows = with_column(meadow("Bee,Fly,Moth,Wasp")[0], 5, "Total", 8, 4, 9, 5, 12)
    with pytest.raises(
        InputError, match=r'(?i)left out of the totals.*no species, give `ignore="luku"`'
    ):
        read(with_column(rows, 1, "Luku", 2, 0, 7, 1, 1))


@pytest.mark.parametrize(
    "text",
    [
        ",Bee,Fly,Moth\nRose,1,2,3\nIvy,4,5,6\nSloe,7,8,9\n",
        ",Bee,Fly,Moth,Wasp\nRose,1,2,3,4\nIvy,5,6,7,8\nSloe,9,1,0,2\n",
        f",{LATIN}\nPoa annua,1,2,3,4\nRosa canina,0,1,0,2\nSalix alba,3,0,0,1\n",
        f",{LATIN}\nPoa annua,50,2,0,1\nRosa canina,90,1,0,2\nSalix alba,30,0,4,1\n",
        f",Syrphidae,{LATIN}\nPoa annua,3,5,2,0,1\nIvy,1,0,1,0,2\nSalix alba,2,3,0,4,1\n",
    ],
)
def test_species_with_such_numbers_by_chance_are_kept(read, text):
    assert read(text).weights.shape == (3, text.split("\n")[0].count(","))


@pytest.mark.parametrize("corner", ["pol_name,no.", "laji,nro", ",#"])
@pytest.mark.parametrize("options", [{}, {"plant": "column 1"}])
def test_running_numbers_under_the_names_belong_to_the_header(read, corner, options):
    body = "".join(
        f"{p},{n},{w[0]},{w[1]},{w[2]}\n" for p, n, w in zip(PLANTS, "312", WEIGHTS, strict=True)
    )
    text = f",Genus,Osmia,Eristalis,Pieris\n,Species,bicornis,tenax,rapae\n{corner},1,2,3\n{body}"
    assert_heath(read(text, **options), "only numbers the columns")


@pytest.mark.parametrize("options", [{}, {"layout": "matrix"}, {"names": True}])
def test_a_first_column_of_counts_under_a_latin_name_is_a_species(read, options):
    network = read([POLLINATORS, *WEIGHTS], **options)
    assert (network.plants[2], network.weights.tolist()) == ("plant 3", WEIGHTS)


@pytest.mark.parametrize("names", [POLLINATORS, ("Bee", "Fly", "Moth"), ("sp1", "sp2", "sp3")])
@pytest.mark.parametrize("options", [{}, {"layout": "matrix"}])
def test_counts_that_could_be_names_lose_no_species(read, names, options):
    weights = [[5, 2, 0], [1, 0, 3], [12, 6, 1]]
    with pytest.raises(InputError, match='`unnamed="rows"`'):
        read([names, *weights], **options)
    assert read([names, *weights], unnamed="rows").weights.tolist() == weights


@pytest.mark.parametrize("tags", [(104, 387, 233), (2, 5, 11), (3, 1, 2)])
def test_numbered_plants_are_read_as_a_matrix_on_request(read, tags):
    rows = [["Tree", "Bee", "Fly", "Moth"], *([t, *w] for t, w in zip(tags, WEIGHTS, strict=True))]
    assert read(rows, layout="matrix").plants == tuple(map(str, tags))


@pytest.mark.parametrize("options", [{}, {"layout": "edges"}])
@pytest.mark.parametrize("label", ["", "link {i}"])
@pytest.mark.parametrize("ends", ["Source,Target", "from_id,to_id"])
def test_numbered_ends_of_links_are_the_species(read, ends, label, options):
    links = [(1, 7, 5), (1, 8, 2), (2, 8, 3)]
    rows = [f"{a},{b},Directed,{i},{label.format(i=i)},{w}" for i, (a, b, w) in enumerate(links)]
    network = read("\n".join([f"{ends},Type,Id,Label,Weight", *rows]), **options)
    assert (network.species, network.weights.tolist()) == (tuple("1278"), [[5, 2], [0, 3]])


@pytest.mark.parametrize(
    "text",
    [
        "rivi,kasvi,vieras,n\n1,4,7,5\n2,4,8,2\n3,5,8,3\n",
        "kasvi,vieras,tapa,nimi,n\n4,7,Directed,aa,5\n4,8,Directed,bb,2\n5,8,Directed,cc,3\n",
    ],
)
def test_a_column_that_counts_up_or_never_changes_is_not_guessed_to_be_species(read, text):
    with pytest.raises(InputError, match="cannot tell which"):
        read(text, layout="edges")


@pytest.mark.parametrize(
    ("header", "species"),
    [
        ("plant,sample id,kind", POLLINATORS),
        ("plant,record id,visitor", POLLINATORS),
        ("plant,sample id,kind", ("mason bee", "drone fly", "marmalade fly")),
    ],
)
def test_groups_are_not_taken_for_species_that_another_column_names(read, header, species):
    names = dict(zip(POLLINATORS, zip(species, ("Bee", "Fly", "Fly"), strict=True), strict=True))
    rows = [header.split(","), *([p, *names[a]] for p, a, _ in LINKS)]
    with pytest.raises(InputError, match=r"could be in .*`pollinator`"):
        read(rows)
    assert read(rows, pollinator="column 2").weights.tolist() == ONES


def test_labels_of_specimens_and_names_of_observers_are_no_rivals(read):
    text = edges("plant,specimen id,observer,kind", "{p},S{i},Observer {e},{G}")
    assert read(text.replace("Observer ", "Team-")).weights.tolist() == ONES


@pytest.mark.parametrize("ditto", ["", "〃"])
@pytest.mark.parametrize("options", [{}, {"missing": "zero"}])
def test_a_name_written_once_for_several_rows_loses_no_links(tmp_path, ditto, options):
    rows = [f"{ditto if i % 2 else p},{a},{w}" for i, (p, a, w) in enumerate(LINKS)]
    (file := tmp_path / "heath.csv").write_text("\n".join(["plant,pollinator,n", *rows]), "utf-8")
    with pytest.raises(InputError, match=r"A3.*the name above it") as refusal:
        read_network(file, **options)
    assert "`missing" not in str(refusal.value)


def test_a_column_of_an_edge_list_can_be_left_out(read):
    assert_heath(read(edges("plant,pollinator,count,n", "{p},{a},{t},{w}"), ignore="count"))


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


def numbered(heading, numbers):
    """Write a row for each number, taking the links in turn."""
    rows = [[number, *LINKS[i % len(LINKS)][:2]] for i, number in enumerate(numbers)]
    return [[heading, "plant", "pollinator"], *rows]


NUMBERINGS = {
    "a deleted row": [1, 2, 4, 5, 6, 7],
    "a short one with a deleted row": [1, 2, 4],
    "sorted": [2, 4, 5, 1, 3, 6],
    "reversed": [6, 5, 4, 3, 2, 1],
    "restarted": [1, 2, 3, 4, 1, 2, 3],
    "restarted often": [1, 2, 1, 2, 3, 1, 2],
    "filtered": [14, 31, 32, 58, 90],
    "filtered and sorted": [7 * i % 101 for i in range(1, 15)],
    "decimals": ["1.0", "2.0", "3.0", "4.0"],
}


@pytest.mark.parametrize("heading", ["No.", "N", "nr", "number"])
@pytest.mark.parametrize("numbering", NUMBERINGS)
def test_row_numbers_that_were_disturbed_are_no_weights(read, heading, numbering):
    rows = numbered(heading, NUMBERINGS[numbering])
    with pytest.raises(InputError, match=r"A2.*`weight`.*`weight=False`"):
        read(rows)
    assert read(rows, weight=False).weights.sum() == len(rows) - 1


def test_row_numbers_may_stand_anywhere_and_restart_with_another_column(read):
    days = zip(["day", *["mon", "tue"] * 3], numbered("No.", [3, 2, 1, 1, 2, 3]), strict=True)
    for rows in (
        [[day, *row] for day, row in days],
        [[*row[1:], row[0]] for row in numbered("No.", NUMBERINGS["sorted"])],
        [[*row[1:], row[0]] for row in numbered("n", NUMBERINGS["a deleted row"])],
        numbered("Visit", NUMBERINGS["a deleted row"]),
    ):
        with pytest.raises(InputError, match="may or may not be weights"):
            read(rows)


@pytest.mark.parametrize("numbering", ["a deleted row", "restarted", "filtered and sorted"])
def test_the_row_names_of_a_data_frame_are_no_weights(read, numbering):
    numbers = NUMBERINGS[numbering]
    assert read(numbered("", numbers)).weights.sum() == len(numbers)


@pytest.mark.parametrize("heading", ["N", "No.", "count"])
def test_counts_may_come_first(read, heading):
    assert_heath(read(edges(f"{heading},plant,pollinator", "{w},{p},{a}")))


@pytest.mark.parametrize("counts", [[5, 2, 12], [5, 2, 12, 2], [3, 1, 2], [1, 1, 2, 9], [0.5, 2]])
@pytest.mark.parametrize("heading", [None, "", "V1"])
def test_a_first_column_of_counts_with_no_heading_is_not_dropped(read, heading, counts):
    rows = numbered(heading, counts)[heading is None :]
    with pytest.raises(InputError, match=r"`weight`.*`weight=False`"):
        read(rows)
    assert read(rows, weight="column 1").weights.sum() == sum(counts)


@pytest.mark.parametrize("at", [1, 4, 7])
@pytest.mark.parametrize("labels", [("All plants", "All visitors"), ("Kaikki", "Kaikki")])
def test_a_total_of_links_is_no_pair_of_species(read, labels, at):
    rows = [["plant", "pollinator", "visits"], *LINKS]
    with pytest.raises(InputError, match=f"row {at + 1} has the sum of all the other weights"):
        read(with_row(rows, at, *labels, 18))
    assert read(with_row(rows, at, *labels, 17)).weights.shape == (4, 4)


@pytest.mark.parametrize(
    "totals",
    [
        [(PLANTS[0], "Any", 7), (PLANTS[1], "Any", 4), (PLANTS[2], "Any", 7)],
        [(PLANTS[0], "Any", 7), (PLANTS[1], "Any", 4), (PLANTS[2], "Any", 7), ("Each", "Any", 18)],
        [("Any", POLLINATORS[0], 6), ("Any", POLLINATORS[1], 8), ("Any", POLLINATORS[2], 4)],
    ],
)
def test_subtotals_of_links_are_no_species(read, totals):
    with pytest.raises(InputError, match=r"(?i)'any', from row 8, are the sums"):
        read([["plant", "pollinator", "visits"], *LINKS, *totals])


@pytest.mark.parametrize("names", [("Ivy alba", "Apis cerana"), ("7", "9")])
def test_a_link_of_plain_species_may_equal_the_rest(read, names):
    assert read([["plant", "pollinator", "visits"], *LINKS, [*names, 18]]).weights.sum() == 36


def test_a_total_may_count_what_is_left_out(read):
    rows = with_column([*MATRIX, ["(blank)", 2, "", 1]], 4, "(blank)", "", 1, 3, "")
    rows = [*with_column(rows, 5, "Grand Total", 7, 5, 10, 3), ["Grand Total", 8, 8, 5, 4, 25]]
    assert_heath(read(rows), "Ignored the column '(blank)'")
    assert_heath(read(with_column(rows, 1, "Abundance", 40, 9, 12, "", "")))
    assert read(rows, ignore=PLANTS[0]).weights.tolist() == WEIGHTS[1:]
    rows[1][5] = 8
    with pytest.raises(InputError, match=r"F1.*not the sum of the others"):
        read(rows)


def test_an_unknown_total_may_count_what_is_left_out(read):
    rows = with_column(with_column(MATRIX, 4, "(blank)", "", 1, 3), 5, "Kaikki lajit", 7, 5, 10)
    with pytest.raises(InputError, match=r"F1.*sum of the others"):
        read(rows)


@pytest.mark.parametrize("names", [LATIN, "Bee,Fly,Moth,Wasp"])
def test_subtotals_away_from_their_species_are_named(read, names):
    rows, weights = meadow(names, "Rose,Ivy,Sloe,Daisy,Thyme")
    with pytest.raises(InputError, match=r'(?i)sum of 3 other rows.*`ignore="some kinds"`'):
        read([*rows, ["Some kinds", 6, 8, 4, 3]])
    # The first and third species make one group, and the second and fourth the other.
    rows = with_column(rows, 5, "Big ones", *(w[0] + w[2] for w in weights))
    rows = with_column(rows, 6, "Small ones", *(w[1] + w[3] for w in weights))
    with pytest.raises(InputError, match=r'(?i)`ignore=\("big ones", "small ones"\)`'):
        read(rows)


def test_counts_beside_a_matrix_of_presences_are_named(read):
    rows = [["", "Bee", "Fly", "Moth", "Wasp"]]
    rows += [[f"plant {i}", *(int(i % 4 != j) for j in range(4))] for i in range(5)]
    assert read(rows).weights.sum() == 15
    with pytest.raises(InputError, match=r'(?i)others hold 0 and 1.*`ignore="patches"`'):
        read(with_column(rows, 5, "Patches", 2, 4, 0, 3, 2))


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
