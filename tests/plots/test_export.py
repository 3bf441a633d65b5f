import matplotlib
import pytest
from PIL import Image

from mutlib import InputError, plots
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


@pytest.fixture
def figure():
    figure, ax = plots.panels(height=1, width=2)
    ax.plot([0, 1], label="a curve")
    return figure


def test_a_saved_figure_is_at_300_dpi_and_the_same_each_time(figure, tmp_path):
    paths = plots.save_figure(figure, tmp_path / "a = 2.45")
    assert [path.name for path in paths] == [f"a = 2.45.{s}" for s in ("png", "pdf", "svg", "csv")]
    image = Image.open(paths[0])
    assert (image.size, round(image.info["dpi"][0])) == ((600, 300), 300)
    assert b"/Type3" not in paths[1].read_bytes()
    write_figure(figure, tmp_path, "again")
    for path in paths:
        assert path.read_bytes() == (tmp_path / f"again{path.suffix}").read_bytes()


def test_a_figure_is_drawn_once_for_each_format_and_keeps_its_engine(figure, tmp_path):
    engine, draws = figure.get_layout_engine(), []
    figure.canvas.mpl_connect("draw_event", draws.append)
    write_figure(figure, tmp_path, "once")
    assert len(draws) == 3
    assert figure.get_layout_engine() is engine


def test_a_users_file_is_replaced_only_on_request(figure, tmp_path):
    mine = tmp_path / "counts.csv"
    mine.write_text("field data")
    with pytest.raises(InputError, match=r"counts\.csv exists"):
        plots.save_figure(figure, tmp_path / "counts")
    assert [(path, path.read_text()) for path in tmp_path.iterdir()] == [(mine, "field data")]
    plots.save_figure(figure, tmp_path / "counts", overwrite=True)
    assert mine.read_text().startswith("panel,")


@pytest.mark.parametrize(("name", "cause"), [("a.png", "without a suffix"), ("no/a", "not exist")])
def test_a_bad_name_is_refused(figure, tmp_path, name, cause):
    with pytest.raises(InputError, match=cause):
        plots.save_figure(figure, tmp_path / name)
