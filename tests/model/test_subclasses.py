"""A subclass that changes the equations never gets its parent's closed forms in silence."""

import importlib
import inspect
import pkgutil
from functools import cached_property

import numpy as np
import pytest

import mutlib
import mutlib.papers
from mutlib import InputError, Model
from mutlib.papers.competition import Competition
from mutlib.papers.facultative import Wright
from mutlib.papers.guild import FlowerGuild, GuildSurface, PollinatorGuild
from mutlib.papers.robber import PlantPollinatorRobber
from mutlib.papers.robber.examples import PAPER

GUILD = {"r1": 1, "d1": 1, "b12": 0.6, "r": [1, 1], "a": [3.5, 3.5]}


class CrowdedGuild(PollinatorGuild):
    def growth(self, x):
        plant, *animals = super().growth(x)
        return [plant, *(rate - 0.1 * x[i] for i, rate in enumerate(animals, start=1))]


class Crowding:
    def growth(self, x):
        plants, pollinators, robbers = super().growth(x)
        return [plants, pollinators, robbers - 1e-4 * x[2]]


class ByMixin(Crowding, PlantPollinatorRobber):
    pass


class ByRhs(PlantPollinatorRobber):
    def rhs(self, x):
        change = super().rhs(x)
        change[2] -= 1e-4 * x[2] ** 2
        return change


class Grandchild(ByRhs):
    pass


def paper_classes():
    for found in pkgutil.walk_packages(mutlib.papers.__path__, "mutlib.papers."):
        for thing in vars(importlib.import_module(found.name)).values():
            is_model = inspect.isclass(thing) and issubclass(thing, Model)
            if is_model and thing.__module__ == found.name and thing.growth is not Model.growth:
                yield thing


def test_a_crowded_guild_has_a_point_in_place_of_the_continuum():
    found = mutlib.equilibria(CrowdedGuild(**GUILD))
    (stable,) = (e for e in found if e.stability == "stable")
    assert stable.x == pytest.approx([0.756883, 0.733975, 0.733975], abs=1e-6)
    assert not any(e.is_continuum for e in found)
    (alone,) = mutlib.equilibria(CrowdedGuild(**GUILD).restrict("N1", "N2")).positive
    assert CrowdedGuild(**GUILD).rhs([*alone.x, 0]) == pytest.approx([0, 0, 0], abs=1e-12)


@pytest.mark.parametrize("kind", [ByMixin, ByRhs, Grandchild])
def test_crowded_robbers(kind):
    model = kind(**PAPER.parameters)
    (rest,) = mutlib.equilibria(model).positive
    assert rest.x == pytest.approx([241.7, 1559.4, 720.2], abs=0.05)
    assert model.rhs([1, 0, 100]) == pytest.approx(PAPER.rhs([1, 0, 100]) - [0, 0, 1])
    for name in "interior", "P13", "robbers_cycle":
        with pytest.raises(InputError, match=rf"^{name} is a closed form .*mutlib\.equilibria"):
            getattr(model, name)


def test_the_first_hopf_point_of_crowded_robbers():
    found = mutlib.bifurcations(ByMixin(**PAPER.parameters), "a31", (0.8, 0.9), seeds=2)
    assert ("hopf", pytest.approx(0.8426941, abs=1e-7)) in [(b.kind, b.value) for b in found]


@pytest.mark.parametrize("method", ["growth", "rhs"])
@pytest.mark.parametrize("parent", list(paper_classes()), ids=lambda kind: kind.__name__)
def test_every_closed_form_of_every_paper_is_withheld(parent, method):
    model = object.__new__(type("Changed", (parent,), {method: lambda self, x: -x}))
    assert model.solve_equilibria() is None
    for name in set(dir(parent)) - set(dir(Model)):
        member = inspect.getattr_static(parent, name)
        is_code = inspect.isfunction(member) or isinstance(member, property | cached_property)
        if is_code and name[0] != "_" and (parent, name) != (GuildSurface, "crowd"):
            with pytest.raises(InputError, match=f"^{name} is a closed form"):
                getattr(model, name)()


def test_a_subclass_that_leaves_the_equations_alone_keeps_them_all():
    class Labelled(PollinatorGuild):
        label = "meadow"

    assert Labelled(**GUILD).thresholds() == PollinatorGuild(**GUILD).thresholds()
    assert any(e.is_continuum for e in mutlib.equilibria(Labelled(**GUILD)))


def test_a_subclass_may_override_a_closed_form_and_build_on_the_parents():
    class Quicker(PollinatorGuild):
        thresholds = PollinatorGuild.thresholds

        def growth(self, x):
            return [2 * rate for rate in super().growth(x)]

        def solve_equilibria(self):
            yield from super().solve_equilibria()

    class Changed(Quicker):
        def growth(self, x):
            return [rate - self.plant_alone for rate in super().growth(x)]

    assert Quicker(**GUILD).thresholds().invasion == pytest.approx(2.5)
    assert any(e.is_continuum for e in mutlib.equilibria(Quicker(**GUILD)))
    assert Changed(**GUILD).rates([0, 0, 0]) == pytest.approx([0.4, -2.4, -2.4])
    for ask in Quicker(**GUILD).levels, Changed(**GUILD).thresholds:
        with pytest.raises(InputError, match="closed form"):
            ask()


def test_a_users_own_class_keeps_its_helpers_and_loses_its_equilibria():
    class Logistic(Model):
        species = ("N",)

        def room(self, N):
            return 1 - N

        def growth(self, x):
            return [self.room(x[0])]

        def solve_equilibria(self):
            return [[0], [1]]

    class Harvested(Logistic):
        def growth(self, x):
            return [self.room(x[0]) - 0.25]

    assert Harvested().room(0.5) == 0.5
    assert [e.x[0] for e in mutlib.equilibria(Harvested())] == [0, 0.75]


def test_the_whole_derivatives_of_a_fed_parent_can_be_built_on():
    class Mown(FlowerGuild):
        def rhs(self, x):
            *others, flowers = super().rhs(x)
            return [*others, flowers - x[2]]

    values = (0.5, 1, 1, 1, 1, 1, 1, [1], [4], [2])
    expected = FlowerGuild(*values).rhs([1, 2, 3]) - [0, 0, 3]
    assert Mown(*values).rhs([1, 2, 3]) == pytest.approx(expected)


@pytest.mark.parametrize("method", ["growth", "rates"])
def test_an_rhs_that_leans_on_its_own_rates_is_named(method):
    class Fed(Competition):
        def rhs(self, x):
            return x * np.array(getattr(self, method)(x)) + 1

    with pytest.raises(InputError, match=r"use super\(\)\.rhs"):
        mutlib.simulate(Fed(2, 2, 1), [1, 1], 1)


def test_a_large_changed_community_has_the_right_jacobian():
    class Harvested(Wright):
        def growth(self, x):
            return super().growth(x) - np.linspace(0, 1, 20) * x

    values = np.ones(20), np.ones(20), np.eye(20, k=1), np.eye(20, k=1)
    expected = Wright(*values).growth_jacobian(np.ones(20)) - np.diag(np.linspace(0, 1, 20))
    assert Harvested(*values).growth_jacobian(np.ones(20)) == pytest.approx(expected)


@pytest.mark.parametrize("point", [(0.5, 0.5), (0.5001, 0), [(0.5, 0), (0, 0.5)]])
def test_equilibria_checks_that_a_closed_form_is_at_rest(point):
    class Mistaken(Competition):
        def solve_equilibria(self):
            return [point]

    with pytest.raises(InputError, match="was found as an equilibrium of Mistaken, but there x' ="):
        mutlib.equilibria(Mistaken(2, 2, 1))


def test_a_fed_species_is_not_at_rest_at_0():
    class Fed(Model):
        species = ("R",)

        def rhs(self, x):
            return [1 - x[0]]

        def solve_equilibria(self):
            return [[0], [1]]

    with pytest.raises(InputError, match="R' = 1"):
        mutlib.equilibria(Fed())


def test_rounding_beside_a_threshold_is_not_taken_for_motion():
    model = mutlib.from_equations("x' = x(a + b - c - x)", a=0.1, b=0.2, c=0.29999999999999)
    assert mutlib.equilibria(model)[1].x == pytest.approx([1e-14], rel=1e-9, abs=0)
