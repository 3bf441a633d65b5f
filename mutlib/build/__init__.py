"""Executing the notebooks, and making figures, the ledger and the site from them."""
