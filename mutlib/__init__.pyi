from . import claims as claims
from . import models as models
from . import plots as plots
from .analysis.equilibrium import Equilibria as Equilibria
from .analysis.equilibrium import Equilibrium as Equilibrium
from .analysis.equilibrium import equilibria as equilibria
from .analysis.isoclines import nullcline_crossings as nullcline_crossings
from .analysis.isoclines import nullclines as nullclines
from .analysis.manifolds import separatrix as separatrix
from .analysis.outcomes import Interaction as Interaction
from .analysis.outcomes import interaction as interaction
from .analysis.portraits import Portrait as Portrait
from .analysis.portraits import portrait as portrait
from .analysis.settling import Limit as Limit
from .analysis.settling import settle as settle
from .analysis.simulation import Orbit as Orbit
from .analysis.simulation import simulate as simulate
from .errors import BlowUpError as BlowUpError
from .errors import ClaimError as ClaimError
from .errors import ConvergenceError as ConvergenceError
from .errors import InputError as InputError
from .model import Model as Model
from .tables import Table as Table
from .widgets.figures import show as show

__version__: str
from .analysis.sheets import separatrix_surface as separatrix_surface
