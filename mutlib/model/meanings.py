"""What a model's symbols mean, read from the "Species" and "Parameters" of its docstring."""

import inspect
import re

from mutlib.model.base import Model

_SECTION = re.compile(r"^(?:Species|Parameters)\n-+\n((?:(?!\w.*\n-+\n).*\n)*)", re.M)
_ENTRY = re.compile(r"^(\w[\w, ]*?) *(?::.*)?\n((?: +\S.*\n?)+)", re.M)
_INDEX = re.compile(r"(?<=\w )[ik]\b(?!\.\w)")


def meanings(model: Model) -> dict[str, str]:
    """Return a few words for each species and active parameter that the docstring describes.

    They are the first sentence of its entry. There a lone ``i`` becomes the number of the species
    that the entry belongs to, and ``k`` that of its partner. ``Ni`` describes N1, N2, ...

    Examples
    --------
    >>> from mutlib.papers.guild import PollinatorGuild
    >>> meanings(PollinatorGuild(r1=1, d1=1, b12=0.6, r=[1, 1], a=[2, 3]))["r3"]
    'the death rate of pollinator 3'
    """
    if origin := model._origin():
        kept = {*model.species, *model.parameters}
        return {name: words for name, words in meanings(origin).items() if name in kept}
    entries, found = _entries(type(model)), {}
    for number, name in enumerate(model.species, start=1):
        if words := entries.get(name) or entries.get(re.sub(r"\d+$", "i", name)):
            found[name] = _filled(words, [number])
    active = model.active_parameters()
    for name, field, index in model._entries():
        if name in active and field in entries:
            numbers = [i + 1 for i in index] or list(map(int, re.findall(r"\d", name)))
            if len(index) == 1 and name != f"{field}{numbers[0]}":  # named by the model, as a21 is
                digits = re.sub(r"\D", "", name)
                own = {re.sub(r"\D", "", species) for species in model.species}
                numbers = [int(d) for d in (digits, digits[:-1]) if d and d in own][:1]
            found[name] = _filled(entries[field], numbers)
    return found


def _filled(words: str, numbers: list[int]) -> str:
    known = dict(zip("ik", map(str, numbers), strict=False))
    return _INDEX.sub(lambda letter: known.get(letter[0], letter[0]), words)


def _entries(kind: type) -> dict[str, str]:
    entries: dict[str, str] = {}
    for ancestor in reversed(kind.__mro__):
        text = inspect.cleandoc(ancestor.__doc__ or "") + "\n"
        for section in _SECTION.findall(text):
            for names, body in _ENTRY.findall(section):
                words = re.split(r"\.(?: (?=[A-Z`])|$)", " ".join(body.split()))[0].replace("`", "")
                words = re.sub(r"^[A-Z](?=[a-z]| [a-z]{2})", lambda first: first[0].lower(), words)
                entries |= dict.fromkeys(re.findall(r"\w+", names), words)
    return entries
