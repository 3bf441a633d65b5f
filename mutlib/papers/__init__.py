"""One folder for each text: its title, reference, claims and models, and what its pages share."""
