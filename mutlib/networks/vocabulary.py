"""The words that people put in headings, as `words` gives them."""

import re
import unicodedata
from functools import lru_cache

# "PlantGenus" must mean the same in capitals.
_RUN_TOGETHER = re.compile(
    r"\b(plant|pollinator|visitor|insect|bee|flower|pol|air|num|n|no|web|site)"
    r"(?=(genus|ge|species|sp|epithet|name|family|count|abundance|temp|flowers|id"
    r"|(visit|visitor|pollinator|insect)s?)\b)"
)
_TIMES = re.compile(r"(?<![a-z])times(?![a-z])")  # without its s, it would be the time of day


@lru_cache(20_000)
def words(heading: str) -> frozenset[str]:
    """Split a heading into words, in lower case, without accents and without a final s.

    >>> sorted(words("plantNames_2"))
    ['2', 'name', 'plant']
    """
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading).casefold()
    spaced = _TIMES.sub("count", _RUN_TOGETHER.sub(r"\1 ", spaced))
    plain = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", spaced))
    return frozenset(word.removesuffix("s") for word in re.findall(r"[^\W\d_]+|\d+|∑", plain))


# What a column of names holds.
SURE_SIDES = {
    "plants": words("plant lower flower planta plante pflanze pflanzenart pianta"),
    "pollinators": words(
        "pollinator higher visitor polinizador pollinisateur bestäuber impollinatore"
    ),
}
# These may also be the name of one species in a matrix.
LIKELY_SIDES = {
    "plants": words("host resource"),
    "pollinators": words("insect animal bee consumer pol poll"),
}
CODES = words("id code")
EPITHETS = words("species sp spp spec epithet specific especie espèce art")
GENERA = words("genus genera gen ge generic género genre gattung")
OTHER_RANKS = words(
    "family fam subfamily superfamily order class tribe guild group author authority "
    "familia famille familie orden ordre ordnung common"
)
NAMES = CODES | EPITHETS | words("name taxon taxa latin scientific")
LEVELS = words("level trophic floral")
ENDS = words("from to source target node partner row col column var")

# What a column of numbers holds.
VISITS = words(
    "visit visitation interaction visitas visites visite besuche bezoeken interacciones interações"
)
WEIGHTS = words("weight count freq frequency abundance strength value n number total")
# These are taken for weights only if no other column could be.
AMOUNTS = WEIGHTS | words(
    "wt w abund val num nb sum links individuals ind specimens quantity qty amount intensity int "
    "presence occurrences contacts captures sightings encounters anzahl häufigkeit frecuencia "
    "fréquence frequência abundancia abondance nombre número cantidad conteo peso poids gewicht "
    "aantal antal individuos cnt counted tally catch vis nvis proportion percent"
)
RECORDS = words("record observation obs registro")
FILLERS = words(
    "of the no nr de mean avg average rel relative observed seen recorded caught visited all"
)
LINK_WORDS = words(
    "edge connection pair rate raw hits score events landings approaches probes trips bouts "
    "detections reads foragers workers dependence probability prob how many"
)
FLOWERS = words("flower floral inflorescence bloom blossom flores fleurs blüten cover coverage")
MEASURES = words(
    "site plot transect year month date latitude longitude elevation altitude note comment "
    "temperature temp humidity rainfall precipitation height length width depth size diameter "
    "area mass volume effort"
)
# Visits may be counted by any of these, as in "transect total".
OCCASIONS = words(
    "site plot transect quadrat year month week day round season sample replicate block"
)
TALLIES = words("count total sum freq frequency abundance")
COVARIATES = (CODES | MEASURES | OCCASIONS) | words(
    "time hour doy julian lat lon long easting northing elev alt "
    "index unnamed rep treatment web network observer habitat sex "
    "tmax tmin celsius degC humid hum rh wind windspeed beaufort cloud cloudiness oktas rain "
    "precip weather sun sunshine radiation light lux pressure moisture dew ph slope aspect "
    "temperatura temperatur viento humedad distance body tongue corolla nectar"
)
# With one of these, even "visit" does not make a heading a count.
DOUBTFUL = words("duration seconds sec minutes min handling latency start end type")

# What a row or column of a matrix holds, if not a species.
TOTALS = words(
    "total totale totaal totaux totalt totali subtotal sum summe somme suma soma somma summa "
    "gesamt gesamtergebnis rowsum colsum σ ∑"
)
STATISTICS = words("abundance abundancia abondance abundanz frequency density richness effort")
# A species may have one of these in its name, as in "flower fly", but not these alone.
MARGINS = (VISITS | AMOUNTS | FLOWERS | RECORDS | MEASURES) - TOTALS - words("w int val ind vis")
MARGINS |= words(
    "degree partners mean average median sd max min margin hours minutes stems ramets biomass "
    "census censuses phenology generality specialisation specialization nectar proboscis pollen "
    "sampled watched flowering blütenzahl"
)
MARGIN_FILLERS = FILLERS | words(
    "per m cm mm g mg unit open time h plant pollinator visitor insect species row col column "
    "head display resource sampling air body tongue corolla sample population rate load trap "
    "ul ml"
)

# What is written where a watch saw no visitor.
NOTHING = words(
    "no none nothing nobody nil zero not without absent empty unvisited novisit novisitor "
    "ninguno ninguna nada sin nenhum sem aucun aucune rien keine kein nichts nix nessuno "
    "geen niets ingen blank vacío"
)
VISITS_OR_VISITORS = VISITS | words(
    "visitor pollinator insect activity catch visitante visiteur besucher"
)
NOTHING_FILLERS = (VISITS_OR_VISITORS | RECORDS) | words(
    "bee plant flower species specimen data visited observed seen recorded caught found "
    "present show"
)
# "No ID" and the like mean that a visitor came, but was not identified.
UNIDENTIFIED = words("id identified identification determined known name named")
