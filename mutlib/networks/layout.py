"""Tell an edge list from a matrix."""

from mutlib.networks import headings, taxa
from mutlib.networks.matrix_headers import MatrixParts, headers_with_names, split_matrix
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
    parts = split_matrix(table)
    if headings.names_both_sides(top):  # in a matrix, both may label a corner of several rows
        return not (
            len(parts.top) > 1 and len(parts.columns) > 1 and headers_with_names(parts.left)
        )
    if _is_matrix_with_stacked_headers(table, parts):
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


def _is_matrix_with_stacked_headers(table: Table, parts: MatrixParts) -> bool:
    """Whether a table is a matrix whose names take up several rows or several columns."""
    if len(parts.left) + len(parts.top) == 2:
        return False
    inner = Table(table.header, parts.body, parts.columns)
    if any(map(inner.holds_names, parts.columns)):
        return False
    if len(parts.top) > 1:
        return True
    species = [
        name
        for name in parts.top[0].cells
        if not (headings.is_weight(name) or headings.is_no_weight(name) or headings.is_margin(name))
    ]
    # "plant, order, males, females" lists links, so a higher rank must come before the name.
    left = headers_with_names(parts.left)
    words = [header for header in parts.left if inner.holds_names(header.number - 1)]
    words = [header for header in words if not headings.is_covariate(header.heading)]
    if (
        not left
        or not words
        or any(map(is_number, species))
        or any(header.number > left[-1].number for header in words)
    ):
        return False
    return len(species) > max(1, len(parts.columns) / 2)
