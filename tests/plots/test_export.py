import matplotlib
import pytest

from mutlib import plots
from mutlib.plots.export import picture, write_figure


@pytest.mark.parametrize("setting", ["figure.autolayout", "figure.constrained_layout.use"])
def test_a_users_layout_settings_do_not_move_a_written_figure(tmp_path, setting):
    def written(name):
        figure, ax = plots.panels(height=2, width=3)
        ax.plot([0, 1], label="a curve")
        picture(plots.legend(figure))
        write_figure(figure, tmp_path, name)
        return (tmp_path / f"{name}.png").read_bytes()

    plain = written("plain")
    with matplotlib.rc_context({setting: True}):
        assert written("customised") == plain
