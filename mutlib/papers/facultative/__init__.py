"""Communities of mutualists that can live alone."""

from mutlib.papers.facultative.model import Graves, WolinLawlor, Wright

__all__ = ["Graves", "WolinLawlor", "Wright"]
