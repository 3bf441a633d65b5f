"""Tell an edge list from a matrix."""

from mutlib.networks import headings, taxa
from mutlib.networks.borders import Frame, find_frame, name_borders
from mutlib.networks.options import Options
from mutlib.networks.table import Table
from mutlib.networks.weights import is_number


def is_edge_list(table: Table, options: Options) -> bool:
    """Whether a table has a row for each link."""
    if options.unnamed:
        return False
    if options.layout or options.implies_edges:
        return options.layout != "matrix"
    top = [table.header.cells[j] for j in table.columns]
    frame = find_frame(table)
    if headings.names_both_sides(top):  # in a matrix, both may label a corner of several rows
        return not (len(frame.top) > 1 and len(frame.columns) > 1 and name_borders(frame.left))
    if _is_matrix_with_wide_borders(table, frame):
        return False
    if headings.link_ends(top) and not taxa.are_scientific(top):
        return True
    if not top[0]:  # the empty corner of a matrix, or the row numbers of R and pandas
        return sum(map(table.holds_names, table.columns[1:])) > 1
    if len(top) == 3 and headings.is_weight(top[2]) and not headings.is_total(top[2]):
        return True
    if len(top) == 2 and all(map(headings.is_label, top)):
        return True
    return sum(map(table.holds_names, table.columns)) > 1


def _is_matrix_with_wide_borders(table: Table, frame: Frame) -> bool:
    """Whether several lines of words make one name each, and species head the numbers."""
    if len(frame.left) + len(frame.top) == 2:
        return False
    inner = Table(table.header, frame.body, frame.columns)
    if any(map(inner.holds_names, frame.columns)):
        return False
    if len(frame.top) > 1:
        return True
    species = [
        name
        for name in frame.top[0].cells
        if not (headings.is_weight(name) or headings.is_no_weight(name) or headings.is_margin(name))
    ]
    # "plant, order, males, females" lists links, so a higher rank must come before the name.
    left = name_borders(frame.left)
    words = [border for border in frame.left if inner.holds_names(border.number - 1)]
    words = [border for border in words if not headings.is_circumstance(border.heading)]
    if (
        not left
        or not words
        or any(map(is_number, species))
        or any(border.number > left[-1].number for border in words)
    ):
        return False
    return len(species) > max(1, len(frame.columns) / 2)
