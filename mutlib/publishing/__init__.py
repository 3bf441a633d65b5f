"""Running the notebooks, and making the figures, the ledger, the site and the PDF from them."""
